//! The picture is right again after a HAL error, a stray byte or a power cut.

mod banded;
mod corruption;
mod four_bits;
mod hal_errors;
mod interrupted_transfers;
