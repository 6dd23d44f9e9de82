//! The periods against outside values, the main pipeline and each other.
