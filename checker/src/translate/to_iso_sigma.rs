//! Sig in iso-sigma, by the thesis's Figures 6.7 to 6.9. That translation is how Sig is checked, so this
//! only asks for what was elaborated.

use crate::driver::check_text;
use crate::iso::{ISO_SIGMA, checked};
use crate::shared::{Result, Session, Settings};

pub fn from_sig(session: &Session) -> Result<String> {
    let settings = Settings {
        elaborated: true,
        ..session.settings.clone()
    };
    let text = check_text(
        session,
        session.language,
        session.source.text.clone(),
        settings,
    )?;
    checked(session, &ISO_SIGMA, text)
}
