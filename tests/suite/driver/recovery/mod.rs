//! The picture is right again after a HAL error, a stray byte or a power cut.

pub mod hal_errors;
mod interrupted_transfers;
