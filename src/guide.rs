//! The manual.

/// Makes a module from each named page of `docs/`. The pages link to each other by relative paths,
/// which do not work in rustdoc. The macro therefore puts link definitions that point to the
/// modules before each page's text. These take priority, because Markdown uses the first definition
/// of a link. The pictures are defined in the same way, as data URLs that `.ci/manual` writes.
macro_rules! pages {
    ($($page:ident),+) => { pages!(@links concat!($("[", stringify!($page), "]: crate::guide::", stringify!($page), "\n"),+); $($page),+); };
    (@links $links:expr; $($page:ident),+) => {$(
        #[doc = concat!($links, include_str!("../docs/pictures/embedded.txt"), "\n", include_str!(concat!("../docs/", stringify!($page), ".md")))]
        pub mod $page {}
    )+};
}

pages! { start, wiring, timing, hals, memory, flushing, text, fonts, recipes, pictures, testing, check, troubleshooting, replay, migrating, performance }

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
