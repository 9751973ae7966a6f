//! Scenes, captures, images and reports.
