\\ What PARI says. A curve is given by its coefficients a, and a character by its Conrey number.

default(realprecision, 38);
default(breakloop, 0);
read("json.gp");
read("curves.gp");
read("symbols.gp");
read("forms.gp");
read("points.gp");
read("columns.gp");
read("newforms.gp");
