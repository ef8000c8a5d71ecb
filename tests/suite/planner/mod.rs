//! Which bytes a flush sends, and in which order.

mod fairness;
mod least_traffic;
mod page_flipping;
mod refresh;
mod scrolling;
