//! Counts a curve of genus 2 over F_{3^50} by the deformation.

#![no_std]
#![no_main]

use hyperzeta_firmware::curves::{MODULUS_3_50, OVER_3_50};

hyperzeta::curves!(struct Genus2 { p: 3, n: 50, genus: 2, modulus: MODULUS_3_50, method: deformation });
hyperzeta_firmware::count!(Genus2, OVER_3_50, "3^50 (deformation)");
