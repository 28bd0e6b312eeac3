# Written by `make completions` from `aas-diff --help`.
complete -c aas-diff -l values -d 'compare only values and attachments'
complete -c aas-diff -l json -d 'print a line of JSON for each change'
complete -c aas-diff -l color -x -a 'auto always never' -d 'when to use colour (default: on a terminal)'
complete -c aas-diff -l max-size -x -d 'most bytes in a package, unpacked (default 64G)'
complete -c aas-diff -l max-parts -x -d 'most parts in a package (default 100000)'
complete -c aas-diff -l max-expansion -x -d 'most growth on unpacking, above 256M (default 500)'
complete -c aas-diff -s h -l help -d 'show this help'
complete -c aas-diff -l version -d 'show the version'
