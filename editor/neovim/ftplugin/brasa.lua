-- One server does for every game: it finds each file's own folder.
if vim.fn.executable("brasa") == 0 then
  return
end
local server = { name = "brasa", cmd = { "brasa", "lsp" }, root_dir = vim.fn.getcwd() }
if vim.lsp.start then
  vim.lsp.start(server)
else -- Neovim 0.7, which Debian 12 has
  vim.g.brasa_client = vim.g.brasa_client or vim.lsp.start_client(server)
  vim.lsp.buf_attach_client(0, vim.g.brasa_client)
end
