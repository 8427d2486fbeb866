//! Counts a curve of genus 2 over F_{2^31} by the Cartier operator.

#![no_std]
#![no_main]

use hyperzeta_firmware::curves::{MODULUS_2_31, OVER_2_31};

hyperzeta::curves!(struct Genus2 { p: 2, n: 31, genus: 2, modulus: MODULUS_2_31, method: cartier });
hyperzeta_firmware::count!(Genus2, OVER_2_31, "2^31");
