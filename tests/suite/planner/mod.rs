//! Which bytes a flush sends, and in which order.

mod least_traffic;
mod scrolling;
