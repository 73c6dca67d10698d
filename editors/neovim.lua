-- Starts `cert lsp` for Cert's files. Copy this to ~/.config/nvim/plugin/cert.lua.
local client

vim.api.nvim_create_autocmd({ "BufReadPost", "BufNewFile" }, {
  pattern = { "*.fun", "*.f", "*.sig", "*.goals", "*.rules" },
  callback = function(event)
    local config = { name = "cert", cmd = { "cert", "lsp" } }
    if vim.lsp.start then
      vim.lsp.start(config)
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(config)
      vim.lsp.buf_attach_client(event.buf, client)
    end
  end,
})
