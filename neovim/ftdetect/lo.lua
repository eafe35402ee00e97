vim.filetype.add({
  extension = {
    -- Neovim reads every `.lo` as one of libtool's object files, which are shell scripts.
    lo = function(_, buf)
      local first = buf and buf > 0 and vim.api.nvim_buf_get_lines(buf, 0, 1, false)[1] or ""
      return first:match("^# .*%.lo %- a libtool object file") and "sh" or "lo"
    end,
  },
})
