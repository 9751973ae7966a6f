//! What the commands' pages share. A page is one HTML file that needs nothing else, and its script builds it from JSON.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;

use super::Result;
use crate::formats::image::{Image, ImageFormat};

/// A page without its data. Its own style and script come after `style.css` and `common.js`.
pub struct Template {
    pub title: &'static str,
    pub body: &'static str,
    pub style: &'static str,
    pub script: &'static str,
}

impl Template {
    /// The script finds `data` under that name.
    pub fn write(&self, data: &impl Serialize, file: &mut impl Write) -> io::Result<()> {
        let style = [include_str!("style.css"), self.style].join("\n");
        let script = [include_str!("common.js"), self.script].join("\n");
        // Without a `<`, no name can end the script element. The data goes in last, so it is never searched.
        let data = serde_json::to_string(data)?.replace('<', "\\u003c");
        let parts = [
            ("{{title}}", self.title),
            ("{{body}}", self.body),
            ("{{style}}", &style),
            ("{{script}}", &script),
            ("{{data}}", &data),
        ];
        let page =
            parts.iter().fold(include_str!("page.html").to_owned(), |page, (name, text)| page.replace(name, text));
        file.write_all(page.as_bytes())
    }
}

/// A page's pictures as data URLs, by their hashes. Many are alike, so each is kept once.
#[derive(Default, Serialize)]
pub struct Images(BTreeMap<String, String>);

impl Images {
    /// Gives the picture's key.
    pub fn keep(&mut self, image: &Image) -> io::Result<String> {
        let mut png = Vec::new();
        image.encode(ImageFormat::Png, &mut png)?;
        let key = format!("{:x}", xxhash_rust::xxh3::xxh3_128(&png));
        self.0.insert(key.clone(), format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png)));
        Ok(key)
    }
}

/// The folders that were made for a page, outermost first. Those that a failure leaves empty are removed again.
pub struct NewFolders<'a>(Vec<&'a Path>);

impl<'a> NewFolders<'a> {
    pub fn make(folder: &'a Path) -> Result<Self> {
        let ancestors: Vec<_> = folder.ancestors().collect();
        let made = Self(ancestors.into_iter().rev().filter(|path| fs::create_dir(path).is_ok()).collect());
        fs::create_dir_all(folder).map_err(|cause| format!("cannot make the folder {}: {cause}", folder.display()))?;
        Ok(made)
    }
}

impl Drop for NewFolders<'_> {
    fn drop(&mut self) {
        for folder in self.0.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}
