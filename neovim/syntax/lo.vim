" Vim syntax file for LO specs. It follows grammar/lo.lark.

if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,192-255
syntax sync minlines=20

" Of the matches that start at one place, the last one here wins.
syntax match loName /\<\k\+\>/
syntax match loVariable /\<[[:upper:]_]\k*\>/
syntax match loNumber /-\=\<\d\+\>/
syntax match loLabel /\<\k\+\ze\s*:-\@!/
syntax match loDelimiter /[(),.:]/
syntax match loOperator /\<o-\|!=\|[⟜|⅋&^?=<>≠≤≥]/
syntax match loQuantifier /∀/
syntax match loUnit /[⊤⊥]\|\<𝟏\>/

" These words are keywords where an operand follows, as none can follow a name.
let s:operand = '\ze\%(\s*[?''‘⊥∀]\|\s\+\%(o-\|when\>\|each\>\)\@!\%(\k\|-\d\)\)'
execute 'syntax match loStatement /\<reachable' . s:operand . '/'
execute 'syntax match loCondition /\<\%(when\|each\|no\)' . s:operand . '/'
syntax match loCondition /\%(\%(\k\|[)'’⊤⊥]\) \)\@5<=\%(when\|each\)\ze\s*\%(%\|$\)/
syntax match loCondition /\%(when \|[, ] \)\@5<=no\ze\s\+(/

syntax keyword loStatement goal prove invariant
syntax keyword loQuantifier forall
syntax keyword loUnit top bot one

syntax match loEscape /\\['’\\]\|\\u{\x\+}/ contained
syntax region loQuoted start=/'/ skip=/\\./ end=/'/ oneline contains=loEscape
syntax region loQuoted start=/[‘’]/ skip=/\\./ end=/’/ oneline contains=loEscape

syntax keyword loTodo TODO FIXME XXX contained
syntax match loComment /%.*/ contains=loTodo,@Spell

highlight default link loVariable Identifier
highlight default link loNumber Number
highlight default link loLabel Label
highlight default link loDelimiter Delimiter
highlight default link loOperator Operator
highlight default link loStatement Statement
highlight default link loCondition Conditional
highlight default link loQuantifier Keyword
highlight default link loUnit Keyword
highlight default link loEscape SpecialChar
highlight default link loQuoted String
highlight default link loTodo Todo
highlight default link loComment Comment

let b:current_syntax = 'lo'
