//! Counts a curve of genus 2 over F_{3^20} by the deformation.

#![no_std]
#![no_main]

use hyperzeta_firmware::curves::{MODULUS_3_20, OVER_3_20};

hyperzeta::curves!(struct Genus2 { p: 3, n: 20, genus: 2, modulus: MODULUS_3_20, method: deformation });
hyperzeta_firmware::count!(Genus2, OVER_3_20, "3^20 (deformation)");
