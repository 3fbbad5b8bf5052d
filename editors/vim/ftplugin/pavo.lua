-- Attaches a Pavo buffer to `pavoc lsp`, in Neovim 0.7 or later. Vim ignores this file.
-- `g:pavo_lsp` is the command as a list, or false to start none.
local command = vim.g.pavo_lsp
if command == nil then
  command = { "pavoc", "lsp" }
end
if type(command) ~= "table" or vim.fn.executable(command[1]) == 0 then
  return
end

-- A new client is not listed as active until it has answered, so its id is kept here.
if not (vim.g.pavo_lsp_client and vim.lsp.get_client_by_id(vim.g.pavo_lsp_client)) then
  vim.g.pavo_lsp_client =
    vim.lsp.start_client({ name = "pavoc", cmd = command, root_dir = vim.fn.getcwd() })
end
vim.lsp.buf_attach_client(0, vim.g.pavo_lsp_client)
vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
vim.bo.tagfunc = "v:lua.vim.lsp.tagfunc"
