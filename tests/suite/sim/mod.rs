//! The simulator, on which the other tests rely.

mod shipped_drivers;
mod snapshots;
mod st7920_crate;
mod violations;
