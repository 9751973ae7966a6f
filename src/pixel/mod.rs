//! Client memory layouts, and the transfer and imaging stages.
