//! FLINT's functions, by their header. If a new one does not link, run `scripts/flint_files.py`.

use std::ffi::{c_int, c_uint};

use super::types::*;

macro_rules! declare {
    ($($header:ident { $($(#[$link:meta])? fn $name:ident($($argument:ty),*) $(-> $result:ty)?;)* })*) => {
        unsafe extern "C" {
            $($($(#[$link])? pub(in crate::flint) fn $name($(_: $argument),*) $(-> $result)?;)*)*
        }

        #[cfg(flint_from_flint_sys)]
        const _: () = {
            use super::types::of_flint_sys::*;
            $($(let _: unsafe extern "C" fn($($argument),*) $(-> $result)? = flint_sys::$header::$name;)*)*
        };
    };
}

declare! {
    acb {
        fn acb_abs(*mut arb_struct, *const acb_struct, i64);
        fn acb_add(*mut acb_struct, *const acb_struct, *const acb_struct, i64);
        fn acb_add_si(*mut acb_struct, *const acb_struct, i64, i64);
        fn acb_clear(*mut acb_struct);
        fn acb_conj(*mut acb_struct, *const acb_struct);
        fn acb_div(*mut acb_struct, *const acb_struct, *const acb_struct, i64);
        fn acb_div_arb(*mut acb_struct, *const acb_struct, *const arb_struct, i64);
        fn acb_div_si(*mut acb_struct, *const acb_struct, i64, i64);
        fn acb_dot_fmpz(*mut acb_struct, *const acb_struct, c_int, *const acb_struct, i64, *const fmpz, i64, i64, i64);
        fn acb_exp_pi_i(*mut acb_struct, *const acb_struct, i64);
        fn acb_init(*mut acb_struct);
        fn acb_mul(*mut acb_struct, *const acb_struct, *const acb_struct, i64);
        fn acb_mul_arb(*mut acb_struct, *const acb_struct, *const arb_struct, i64);
        fn acb_mul_si(*mut acb_struct, *const acb_struct, i64, i64);
        fn acb_pow_ui(*mut acb_struct, *const acb_struct, u64, i64);
        fn acb_set(*mut acb_struct, *const acb_struct);
        fn acb_set_arb(*mut acb_struct, *const arb_struct);
        fn acb_set_arb_arb(*mut acb_struct, *const arb_struct, *const arb_struct);
        fn acb_set_round(*mut acb_struct, *const acb_struct, i64);
        fn acb_sqrt(*mut acb_struct, *const acb_struct, i64);
        fn acb_sub(*mut acb_struct, *const acb_struct, *const acb_struct, i64);
    }
    acb_elliptic {
        fn acb_elliptic_p(*mut acb_struct, *const acb_struct, *const acb_struct, i64);
        fn acb_elliptic_p_prime(*mut acb_struct, *const acb_struct, *const acb_struct, i64);
        fn acb_elliptic_rf(*mut acb_struct, *const acb_struct, *const acb_struct, *const acb_struct, c_int, i64);
        fn acb_elliptic_roots(*mut acb_struct, *mut acb_struct, *mut acb_struct, *const acb_struct, i64);
    }
    acb_mat {
        fn acb_mat_clear(*mut acb_mat_struct);
        fn acb_mat_entry_ptr(*mut acb_mat_struct, i64, i64) -> *mut acb_struct;
        fn acb_mat_init(*mut acb_mat_struct, i64, i64);
        fn acb_mat_inv(*mut acb_mat_struct, *const acb_mat_struct, i64) -> c_int;
        fn acb_mat_mul(*mut acb_mat_struct, *const acb_mat_struct, *const acb_mat_struct, i64);
        fn acb_mat_set_fmpz_mat(*mut acb_mat_struct, *const fmpz_mat_struct);
    }
    acb_modular {
        fn acb_modular_theta(
            *mut acb_struct, *mut acb_struct, *mut acb_struct, *mut acb_struct,
            *const acb_struct, *const acb_struct, i64
        );
    }
    arb {
        fn arb_abs(*mut arb_struct, *const arb_struct);
        fn arb_add(*mut arb_struct, *const arb_struct, *const arb_struct, i64);
        fn arb_add_error(*mut arb_struct, *const arb_struct);
        fn arb_add_si(*mut arb_struct, *const arb_struct, i64, i64);
        fn arb_agm(*mut arb_struct, *const arb_struct, *const arb_struct, i64);
        fn arb_atan2(*mut arb_struct, *const arb_struct, *const arb_struct, i64);
        fn arb_clear(*mut arb_struct);
        fn arb_const_euler(*mut arb_struct, i64);
        fn arb_const_pi(*mut arb_struct, i64);
        fn arb_contains_int(*const arb_struct) -> c_int;
        fn arb_contains_zero(*const arb_struct) -> c_int;
        fn arb_cos(*mut arb_struct, *const arb_struct, i64);
        fn arb_div(*mut arb_struct, *const arb_struct, *const arb_struct, i64);
        fn arb_div_si(*mut arb_struct, *const arb_struct, i64, i64);
        fn arb_exp(*mut arb_struct, *const arb_struct, i64);
        fn arb_get_interval_fmpz_2exp(*mut fmpz, *mut fmpz, *mut fmpz, *const arb_struct);
        fn arb_get_mid_arb(*mut arb_struct, *const arb_struct);
        fn arb_get_unique_fmpz(*mut fmpz, *const arb_struct) -> c_int;
        fn arb_init(*mut arb_struct);
        fn arb_is_finite(*const arb_struct) -> c_int;
        fn arb_is_positive(*const arb_struct) -> c_int;
        fn arb_is_zero(*const arb_struct) -> c_int;
        fn arb_log(*mut arb_struct, *const arb_struct, i64);
        fn arb_mul(*mut arb_struct, *const arb_struct, *const arb_struct, i64);
        fn arb_mul_2exp_si(*mut arb_struct, *const arb_struct, i64);
        fn arb_mul_si(*mut arb_struct, *const arb_struct, i64, i64);
        fn arb_neg(*mut arb_struct, *const arb_struct);
        fn arb_nint(*mut arb_struct, *const arb_struct, i64);
        fn arb_overlaps(*const arb_struct, *const arb_struct) -> c_int;
        fn arb_pow_ui(*mut arb_struct, *const arb_struct, u64, i64);
        fn arb_root_ui(*mut arb_struct, *const arb_struct, u64, i64);
        fn arb_set(*mut arb_struct, *const arb_struct);
        fn arb_set_d(*mut arb_struct, f64);
        fn arb_set_fmpz(*mut arb_struct, *const fmpz);
        fn arb_set_si(*mut arb_struct, i64);
        fn arb_sqrt(*mut arb_struct, *const arb_struct, i64);
        fn arb_sub(*mut arb_struct, *const arb_struct, *const arb_struct, i64);
        fn arb_sub_si(*mut arb_struct, *const arb_struct, i64, i64);
    }
    arb_fmpz_poly {
        fn arb_fmpz_poly_complex_roots(*mut acb_struct, *const fmpz_poly_struct, c_int, i64);
    }
    arb_poly {
        fn arb_poly_clear(*mut arb_poly_struct);
        fn arb_poly_gamma_series(*mut arb_poly_struct, *const arb_poly_struct, i64, i64);
        fn arb_poly_get_coeff_arb(*mut arb_struct, *const arb_poly_struct, i64);
        fn arb_poly_init(*mut arb_poly_struct);
        fn arb_poly_set_coeff_arb(*mut arb_poly_struct, i64, *const arb_struct);
        fn arb_poly_set_coeff_si(*mut arb_poly_struct, i64, i64);
    }
    arf {
        fn arf_get_d(*const arf_struct, c_uint) -> f64;
    }
    flint {
        fn flint_cleanup();
        #[cfg_attr(flint_before_3_2, link_name = "flint_randclear")]
        fn flint_rand_clear(*mut flint_rand_struct);
        #[cfg_attr(flint_before_3_2, link_name = "flint_randinit")]
        fn flint_rand_init(*mut flint_rand_struct);
    }
    fmpq {
        fn _fmpq_simplest_between(*mut fmpz, *mut fmpz, *const fmpz, *const fmpz, *const fmpz, *const fmpz);
    }
    fmpz {
        fn fmpz_addmul(*mut fmpz, *const fmpz, *const fmpz);
        fn fmpz_addmul_si(*mut fmpz, *const fmpz, i64);
        fn fmpz_clear(*mut fmpz);
        fn fmpz_divexact_si(*mut fmpz, *const fmpz, i64);
        fn fmpz_equal(*const fmpz, *const fmpz) -> c_int;
        fn fmpz_fits_si(*const fmpz) -> c_int;
        fn fmpz_get_si(*const fmpz) -> i64;
        fn fmpz_get_signed_ui_array(*mut u64, i64, *const fmpz);
        fn fmpz_is_perfect_power(*mut fmpz, *const fmpz) -> c_int;
        fn fmpz_is_prime(*const fmpz) -> c_int;
        fn fmpz_is_probabprime(*const fmpz) -> c_int;
        fn fmpz_kronecker(*const fmpz, *const fmpz) -> c_int;
        fn fmpz_mul_si(*mut fmpz, *const fmpz, i64);
        fn fmpz_neg(*mut fmpz, *const fmpz);
        fn fmpz_set(*mut fmpz, *const fmpz);
        fn fmpz_set_si(*mut fmpz, i64);
        fn fmpz_set_ui_array(*mut fmpz, *const u64, i64);
        fn fmpz_size(*const fmpz) -> i64;
        fn fmpz_submul(*mut fmpz, *const fmpz, *const fmpz);
    }
    fmpz_factor {
        fn fmpz_factor_ecm(*mut fmpz, u64, u64, u64, *mut flint_rand_struct, *const fmpz) -> c_int;
    }
    fmpz_lll {
        fn fmpz_lll(*mut fmpz_mat_struct, *mut fmpz_mat_struct, *const fmpz_lll_struct);
        fn fmpz_lll_context_init(*mut fmpz_lll_struct, f64, f64, c_uint, c_uint);
        fn fmpz_lll_context_init_default(*mut fmpz_lll_struct);
    }
    fmpz_mat {
        fn fmpz_mat_CRT_ui(*mut fmpz_mat_struct, *const fmpz_mat_struct, *const fmpz, *const nmod_mat_struct, c_int);
        fn fmpz_mat_add(*mut fmpz_mat_struct, *const fmpz_mat_struct, *const fmpz_mat_struct);
        fn fmpz_mat_clear(*mut fmpz_mat_struct);
        fn fmpz_mat_content(*mut fmpz, *const fmpz_mat_struct);
        fn fmpz_mat_det(*mut fmpz, *const fmpz_mat_struct);
        fn fmpz_mat_entry(*const fmpz_mat_struct, i64, i64) -> *mut fmpz;
        fn fmpz_mat_equal(*const fmpz_mat_struct, *const fmpz_mat_struct) -> c_int;
        fn fmpz_mat_get_nmod_mat(*mut nmod_mat_struct, *const fmpz_mat_struct);
        #[cfg(test)]
        fn fmpz_mat_hnf(*mut fmpz_mat_struct, *const fmpz_mat_struct);
        fn fmpz_mat_hnf_modular_eldiv(*mut fmpz_mat_struct, *const fmpz);
        fn fmpz_mat_init(*mut fmpz_mat_struct, i64, i64);
        fn fmpz_mat_max_bits(*const fmpz_mat_struct) -> i64;
        fn fmpz_mat_mul(*mut fmpz_mat_struct, *const fmpz_mat_struct, *const fmpz_mat_struct);
        fn fmpz_mat_scalar_divexact_fmpz(*mut fmpz_mat_struct, *const fmpz_mat_struct, *const fmpz);
        fn fmpz_mat_scalar_mod_fmpz(*mut fmpz_mat_struct, *const fmpz_mat_struct, *const fmpz);
        fn fmpz_mat_scalar_mul_fmpz(*mut fmpz_mat_struct, *const fmpz_mat_struct, *const fmpz);
        fn fmpz_mat_solve(*mut fmpz_mat_struct, *mut fmpz, *const fmpz_mat_struct, *const fmpz_mat_struct) -> c_int;
        fn fmpz_mat_sub(*mut fmpz_mat_struct, *const fmpz_mat_struct, *const fmpz_mat_struct);
    }
    fmpz_mod {
        fn fmpz_mod_ctx_clear(*mut fmpz_mod_ctx_struct);
        fn fmpz_mod_ctx_init(*mut fmpz_mod_ctx_struct, *const fmpz);
    }
    fmpz_mod_poly {
        fn fmpz_mod_poly_clear(*mut fmpz_mod_poly_struct, *const fmpz_mod_ctx_struct);
        fn fmpz_mod_poly_get_coeff_fmpz(*mut fmpz, *const fmpz_mod_poly_struct, i64, *const fmpz_mod_ctx_struct);
        fn fmpz_mod_poly_init(*mut fmpz_mod_poly_struct, *const fmpz_mod_ctx_struct);
        fn fmpz_mod_poly_set_fmpz_poly(*mut fmpz_mod_poly_struct, *const fmpz_poly_struct, *const fmpz_mod_ctx_struct);
    }
    fmpz_mod_poly_factor {
        fn fmpz_mod_poly_factor_clear(*mut fmpz_mod_poly_factor_struct, *const fmpz_mod_ctx_struct);
        fn fmpz_mod_poly_factor_init(*mut fmpz_mod_poly_factor_struct, *const fmpz_mod_ctx_struct);
        fn fmpz_mod_poly_roots(
            *mut fmpz_mod_poly_factor_struct, *const fmpz_mod_poly_struct, c_int, *const fmpz_mod_ctx_struct
        );
    }
    fmpz_poly {
        fn fmpz_poly_CRT_ui(
            *mut fmpz_poly_struct, *const fmpz_poly_struct, *const fmpz, *const nmod_poly_struct, c_int
        );
        fn fmpz_poly_add(*mut fmpz_poly_struct, *const fmpz_poly_struct, *const fmpz_poly_struct);
        fn fmpz_poly_clear(*mut fmpz_poly_struct);
        fn fmpz_poly_cyclotomic(*mut fmpz_poly_struct, u64);
        fn fmpz_poly_derivative(*mut fmpz_poly_struct, *const fmpz_poly_struct);
        fn fmpz_poly_discriminant(*mut fmpz, *const fmpz_poly_struct);
        fn fmpz_poly_divides(*mut fmpz_poly_struct, *const fmpz_poly_struct, *const fmpz_poly_struct) -> c_int;
        fn fmpz_poly_equal(*const fmpz_poly_struct, *const fmpz_poly_struct) -> c_int;
        fn fmpz_poly_init(*mut fmpz_poly_struct);
        fn fmpz_poly_mul(*mut fmpz_poly_struct, *const fmpz_poly_struct, *const fmpz_poly_struct);
        fn fmpz_poly_rem(*mut fmpz_poly_struct, *const fmpz_poly_struct, *const fmpz_poly_struct);
        fn fmpz_poly_scalar_mul_fmpz(*mut fmpz_poly_struct, *const fmpz_poly_struct, *const fmpz);
        fn fmpz_poly_scalar_mul_si(*mut fmpz_poly_struct, *const fmpz_poly_struct, i64);
        fn fmpz_poly_set(*mut fmpz_poly_struct, *const fmpz_poly_struct);
        fn fmpz_poly_set_coeff_fmpz(*mut fmpz_poly_struct, i64, *const fmpz);
        fn fmpz_poly_sub(*mut fmpz_poly_struct, *const fmpz_poly_struct, *const fmpz_poly_struct);
    }
    fmpz_poly_factor {
        fn fmpz_poly_factor(*mut fmpz_poly_factor_struct, *const fmpz_poly_struct);
        fn fmpz_poly_factor_clear(*mut fmpz_poly_factor_struct);
        fn fmpz_poly_factor_init(*mut fmpz_poly_factor_struct);
    }
    fmpz_vec {
        fn _fmpz_vec_scalar_addmul_fmpz(*mut fmpz, *const fmpz, i64, *const fmpz);
    }
    mag {
        fn mag_get_d(*const mag_struct) -> f64;
    }
    nmod_mat {
        fn nmod_mat_clear(*mut nmod_mat_struct);
        fn nmod_mat_get_entry(*const nmod_mat_struct, i64, i64) -> u64;
        fn nmod_mat_init(*mut nmod_mat_struct, i64, i64, u64);
        fn nmod_mat_mul_nmod_vec(*mut u64, *const nmod_mat_struct, *const u64, i64);
        fn nmod_mat_rref(*mut nmod_mat_struct) -> i64;
        fn nmod_mat_scalar_mul(*mut nmod_mat_struct, *const nmod_mat_struct, u64);
        fn nmod_mat_set_entry(*mut nmod_mat_struct, i64, i64, u64);
        fn nmod_mat_solve(*mut nmod_mat_struct, *const nmod_mat_struct, *const nmod_mat_struct) -> c_int;
    }
    nmod_poly {
        fn nmod_mat_charpoly(*mut nmod_poly_struct, *const nmod_mat_struct);
        fn nmod_poly_clear(*mut nmod_poly_struct);
        fn nmod_poly_derivative(*mut nmod_poly_struct, *const nmod_poly_struct);
        fn nmod_poly_div(*mut nmod_poly_struct, *const nmod_poly_struct, *const nmod_poly_struct);
        fn nmod_poly_gcd(*mut nmod_poly_struct, *const nmod_poly_struct, *const nmod_poly_struct);
        fn nmod_poly_init(*mut nmod_poly_struct, u64);
        fn nmod_poly_init_preinv(*mut nmod_poly_struct, u64, u64);
        fn nmod_poly_mul(*mut nmod_poly_struct, *const nmod_poly_struct, *const nmod_poly_struct);
        fn nmod_poly_rem(*mut nmod_poly_struct, *const nmod_poly_struct, *const nmod_poly_struct);
        fn nmod_poly_set(*mut nmod_poly_struct, *const nmod_poly_struct);
        fn nmod_poly_set_coeff_ui(*mut nmod_poly_struct, i64, u64);
        fn nmod_poly_sub(*mut nmod_poly_struct, *const nmod_poly_struct, *const nmod_poly_struct);
    }
    nmod_poly_factor {
        fn nmod_poly_factor(*mut nmod_poly_factor_struct, *const nmod_poly_struct) -> u64;
        fn nmod_poly_factor_clear(*mut nmod_poly_factor_struct);
        fn nmod_poly_factor_init(*mut nmod_poly_factor_struct);
    }
    ulong_extras {
        fn n_factor(*mut n_factor_t, u64, c_int);
        fn n_factor_init(*mut n_factor_t);
    }
}
