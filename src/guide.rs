//! The manual.

/// Makes a module from each named page of `docs/`. Link definitions for the modules are put before the
/// page's text. Markdown uses the first definition of a link, so they override the page's relative paths.
macro_rules! pages {
    ($($page:ident),+) => { pages!(@links concat!($("[", stringify!($page), "]: crate::guide::", stringify!($page), "\n"),+); $($page),+); };
    (@links $links:expr; $($page:ident),+) => {$(
        #[doc = concat!($links, "\n", include_str!(concat!("../docs/", stringify!($page), ".md")))]
        pub mod $page {}
    )+};
}

pages! { wiring, timing, hals, memory, flushing, text, pictures, scrolling, testing, troubleshooting, replay, migrating, performance }

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
