-- One server does for every game: it finds each file's own folder.
if vim.fn.executable("brasa") == 1 and vim.lsp.start then
  vim.lsp.start({ name = "brasa", cmd = { "brasa", "lsp" }, root_dir = vim.fn.getcwd() })
end
