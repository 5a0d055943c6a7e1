syntax keyword brasaStatement break continue else emit for if import in loop match raise return sleep spawn try while yield
syntax keyword brasaDeclaration const enum fn let struct var
syntax match brasaDeclaration /^\(event\|export\|interface\|on\|test\|type\|value\)\ze\s/
syntax match brasaStatement /\S\s\+\zsas\ze\s\+\w/
syntax keyword brasaConstant true false none self
syntax keyword brasaType bool float int json str task
syntax match brasaType /\<\u\w*/
syntax match brasaNumber /\<\d\w*\(\.\d\w*\)\?/
syntax region brasaString start=/"/ skip=/\\./ end=/"/ oneline
syntax region brasaString start=/"""/ end=/"\{3,}/
syntax match brasaComment "//.*"
syntax region brasaBlockComment start="/\*" end="\*/" contains=brasaBlockComment

highlight default link brasaStatement Statement
highlight default link brasaDeclaration Keyword
highlight default link brasaConstant Constant
highlight default link brasaType Type
highlight default link brasaNumber Number
highlight default link brasaString String
highlight default link brasaComment Comment
highlight default link brasaBlockComment Comment

let b:current_syntax = "brasa"
