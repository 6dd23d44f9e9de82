//! The classes in a genus of ternary forms, by Kneser's neighbours, and each as a square plus a binary form.

use std::collections::BTreeSet;

use num_integer::Integer;

use crate::arith::modular::inverse_mod;

/// The matrix of Q(v) = vᵀGv.
pub(super) type Gram = [[i64; 3]; 3];

/// At least one reduced form of each class that these odd primes, prime to the determinant, lead to.
pub(super) fn classes(first: Gram, primes: &[i64]) -> Vec<Gram> {
    let mut all = vec![reduced(first)];
    let (mut seen, mut next) = (BTreeSet::from([all[0]]), 0);
    while let Some(&gram) = all.get(next) {
        crate::resources::team::checkpoint();
        next += 1;
        let found = primes.iter().flat_map(|&q| neighbours(gram, q)).map(reduced);
        all.extend(found.filter(|&gram| seen.insert(gram)));
    }
    all
}

/// Adds n times basis vector j to vector i.
fn add(gram: &mut Gram, i: usize, n: i64, j: usize) {
    (0..3).for_each(|k| gram[i][k] += n * gram[j][k]);
    gram.iter_mut().for_each(|row| row[i] += n * row[j]);
}

fn swap(gram: &mut Gram, i: usize, j: usize) {
    gram.swap(i, j);
    gram.iter_mut().for_each(|row| row.swap(i, j));
}

fn nearest(dividend: i128, divisor: i128) -> i64 {
    (2 * dividend + divisor).div_euclid(2 * divisor) as i64
}

fn norm(gram: &Gram, v: [i64; 3]) -> i64 {
    (0..9).map(|n| gram[n / 3][n % 3] * v[n / 3] * v[n % 3]).sum()
}

/// Minkowski's reduction, with the signs fixed.
pub(super) fn reduced(mut gram: Gram) -> Gram {
    loop {
        for (i, j) in [(0, 1), (1, 2), (0, 1)] {
            if gram[i][i] > gram[j][j] {
                swap(&mut gram, i, j);
            }
        }
        let before: i64 = (0..3).map(|i| gram[i][i]).sum();
        for (i, j) in [(1, 0), (2, 1), (2, 0)] {
            let n = nearest(gram[i][j].into(), gram[j][j].into());
            add(&mut gram, i, -n, j);
        }
        let mut corners = [[1, 1, 1], [1, -1, 1], [-1, 1, 1], [-1, -1, 1]].into_iter();
        if let Some([x, y, _]) = corners.find(|&v| norm(&gram, v) < gram[2][2]) {
            add(&mut gram, 2, x, 0);
            add(&mut gram, 2, y, 1);
        }
        if (0..3).map(|i| gram[i][i]).sum::<i64>() == before {
            break;
        }
    }
    let signed = |signs: [i64; 3]| {
        std::array::from_fn(|i| std::array::from_fn(|j| gram[i][j] * signs[i] * signs[j]))
    };
    [[1, 1, 1], [1, 1, -1], [1, -1, 1], [1, -1, -1]]
        .map(signed)
        .into_iter()
        .max()
        .expect("there are four")
}

/// Kneser's q-neighbours, one for each isotropic line modulo q. With v on the line and q² | Q(v), it
/// is spanned by v/q and the vectors whose product with v is a multiple of q.
fn neighbours(gram: Gram, q: i64) -> impl Iterator<Item = Gram> {
    let line = (0..q * q)
        .map(move |n| [1, n / q, n % q])
        .chain((0..q).map(|z| [0, 1, z]))
        .chain([[0, 0, 1]]);
    line.filter(move |&v| norm(&gram, v) % q == 0).map(move |v| {
        let mut gram = starting_with(gram, v);
        if gram[0][1] % q == 0 {
            swap(&mut gram, 1, 2);
        }
        let inverse =
            inverse_mod(gram[0][1], q as u64).expect("the form is regular modulo q") as i64;
        let (across, along) =
            (-gram[0][2] % q * inverse % q, -gram[0][0] / q % q * inverse * (q + 1) / 2 % q);
        add(&mut gram, 2, across, 1);
        add(&mut gram, 0, along * q, 1);
        add(&mut gram, 1, q - 1, 1);
        gram[0].iter_mut().for_each(|entry| *entry /= q);
        gram.iter_mut().for_each(|row| row[0] /= q);
        gram
    })
}

/// The same form on a basis that starts with ± a primitive vector.
fn starting_with(mut gram: Gram, mut v: [i64; 3]) -> Gram {
    for k in 1..3 {
        while v[k] != 0 {
            add(&mut gram, k, v[0] / v[k], 0);
            swap(&mut gram, 0, k);
            (v[0], v[k]) = (v[k], v[0] % v[k]);
        }
    }
    gram
}

/// The same form on a basis that starts with a short vector of norm prime to `modulus`, and is reduced
/// modulo that.
pub(super) fn split(gram: Gram, modulus: i64) -> Option<Gram> {
    let within = |r: i64| {
        let cube =
            (-r..=r).flat_map(|x| (-r..=r).flat_map(move |y| (0..=r).map(move |z| [x, y, z])));
        cube.filter(|&v| norm(&gram, v).gcd(&modulus) == 1).min_by_key(|&v| norm(&gram, v))
    };
    let mut gram = starting_with(gram, [3, 8].into_iter().find_map(within)?);
    loop {
        for i in 1..3 {
            let n = nearest(gram[0][i].into(), gram[0][0].into());
            add(&mut gram, i, -n, 0);
        }
        let [a, b, c] = binary_part(&gram);
        if b.abs() > a {
            add(&mut gram, 2, -nearest(b.into(), 2 * i128::from(a)), 1);
        } else if c < a {
            swap(&mut gram, 1, 2);
        } else {
            return Some(gram);
        }
    }
}

/// The coefficients of y², yz and z² in Q(u)·Q(v) − (v, u)², for the first basis vector u.
pub(super) fn binary_part(gram: &Gram) -> [i64; 3] {
    let [a, s, t] = gram[0];
    [a * gram[1][1] - s * s, 2 * (a * gram[1][2] - s * t), a * gram[2][2] - t * t]
}
