# Bash completion for bfaot.

_bfaot() {
  local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]} prefix= choices name
  local warnings='counts endless-loop eof-loop language no-commands off-tape punctuation stray-word
    typography'

  # Bash splits --flag=value into three words.
  if [[ $word == = ]]; then
    word=
  elif [[ $flag == = ]]; then
    flag=${COMP_WORDS[COMP_CWORD - 2]}
  elif [[ $flag == --profile ]]; then
    flag= # Its value can only follow an equals sign.
  fi

  # Without a value, -Werror is a whole flag.
  [[ $flag == -W*error && ${COMP_WORDS[*]:COMP_CWORD-1:2} == *=* ]] && flag=-Werror=

  case $flag in
    -Werror=) choices=$warnings ;;
    --emit) choices='exe obj asm llvm bc ir c header html' ;;
    --lang) choices='bf ook ir' ;;
    --cell-bits) choices='8 16 32 64' ;;
    --eof) choices='unchanged zero minus-one' ;;
    --overflow) choices='wrap error' ;;
    --counts) choices='hex before after none' ;;
    --diagnostics-format) choices='text sarif' ;;
    --io) choices='bytes utf8 decimal' ;;
    --newlines) choices='keep lf' ;;
    --color) choices='auto always never' ;;
    --profile) choices='counts time' ;;
    --cpu) choices=native ;;
    --target)
      choices='x86_64-linux-gnu aarch64-linux-gnu riscv64-linux-gnu wasm32-wasi x86_64-windows-gnu'
      ;;
    --tape-size | --max-steps | --max-output | --eval-steps | --run-steps | -j | -e | --words | --export) choices= ;;
    --passes | --disable-pass | --print-after)
      choices=$("${COMP_WORDS[0]}" --list-passes 2>/dev/null | cut -d' ' -f1)
      [[ $flag == --print-after ]] && choices+=' all changed'
      [[ $word == *,* ]] && prefix=${word%,*}, word=${word##*,}
      ;;
    *)
      if [[ $flag == -o || $flag == --train || $flag == --profile-output ||
        $flag == --try-dialects || $word != -* ]]; then
        compopt -o default 2>/dev/null
        COMPREPLY=()
        return
      fi
      choices='-o -e --emit --export --run --run-steps --target --cpu --lang --cell-bits --eof --tape-size
        --words --overflow --tape-wrap --max-steps --max-output --io --newlines --bang-input --raw-keys --unbuffered
        -O0 -O1 -O2 -O3 --list-passes --print-pipeline --passes --disable-pass --eval-steps --train -j
        -g --profile --profile-output --debug-hash
        --remarks --print-after --time-passes --stats --verify-each
        --prove
        -c -S -emit-llvm --print-runtime --check -fsyntax-only --counts --try-dialects
        -w -Wall -Werror --diagnostics-format --color --help --version'
      for name in $warnings; do choices+=" -W$name -Wno-$name"; done
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -P "$prefix" -W "$choices" -- "$word")
}

complete -F _bfaot bfaot
