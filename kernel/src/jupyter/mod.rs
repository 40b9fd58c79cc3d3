//! The Jupyter front end.
