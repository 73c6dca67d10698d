//! The editor support and the prompt.

mod client;
mod editor;
mod neovim;
mod prompt;
