" ISO 10303-21 exchange files.
if exists('b:current_syntax')
  finish
endif

" A file can have millions of lines, so begin at the nearest record and not at the top.
syntax sync match stepRecord grouphere NONE /^#\d\+\s*=/
syntax sync maxlines=200

syntax match stepEntity /!\?\<\h\w*/
syntax match stepSection /\%(END-\)\?ISO-10303-21\|^\s*DATA\ze\s*(/
syntax match stepSection /\<\%(HEADER\|ANCHOR\|REFERENCE\|DATA\|SIGNATURE\|ENDSEC\)\ze\s*;/
syntax match stepNumber /[+-]\?\<\d\+\%(\.\d*\)\?\%([Ee][+-]\?\d\+\)\?/
syntax match stepReference /[#@]\w\+/
syntax match stepInstance /[#@]\d\+\ze\s*=/
syntax match stepConstant /\.\h\w*\.\|[$*]/
syntax match stepString /"\x*"/
syntax region stepString start=/'/ skip=/''/ end=/'/
syntax region stepComment start=+/\*+ end=+\*/+ contains=@Spell

highlight default link stepEntity Type
highlight default link stepSection Keyword
highlight default link stepNumber Number
highlight default link stepReference Identifier
highlight default link stepInstance Function
highlight default link stepConstant Constant
highlight default link stepString String
highlight default link stepComment Comment

let b:current_syntax = 'step'
