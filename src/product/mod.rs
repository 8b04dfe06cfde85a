//! Results other than the plain product.
