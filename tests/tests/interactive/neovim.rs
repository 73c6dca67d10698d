use support::{Output, Sandbox, binary, root};

#[cfg(unix)]
#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_an_error_and_mends_it() {
    let sandbox = Sandbox::with(
        "p.fun",
        "def Same = λt : *. t;\ndef next = λ𝕟 : Same Int. 𝕟 + 1;\nnext;\n",
    );
    std::os::unix::fs::symlink(binary("cert"), sandbox.path("cert")).unwrap();
    let path = format!(
        "{}:{}",
        sandbox.path("").display(),
        std::env::var("PATH").unwrap()
    );
    let source = |file| format!("luafile {}", root().join(file).display());
    let [setup, session] =
        ["editors/neovim.lua", "tests/tests/interactive/session.lua"].map(source);
    let arguments = [
        "--headless",
        "--clean",
        "-n",
        "--cmd",
        &setup,
        "p.fun",
        "-c",
        &session,
    ];
    let mut command = sandbox.command("nvim", &arguments);
    Output::of(
        command
            .env("PATH", path)
            .env("XDG_CACHE_HOME", sandbox.path("cache")),
    )
    .success();
    assert!(sandbox.read("p.fun").contains("(castdn 𝕟) + 1"));
}
