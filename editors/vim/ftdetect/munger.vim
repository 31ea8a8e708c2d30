" Written by npm run generate from the declarations in the source. Do not edit.
autocmd BufNewFile,BufRead *.munger,.munger set filetype=munger
autocmd BufRead * if getline(1) =~# '^#!.*[/ ]munger\%(\s\|$\)' | set filetype=munger | endif
