// Nothing says what a program should print, so the trials are sifted by signs, the surest first.
#include "compiler/driver/trials/verdict.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/JSON.h>

namespace bfaot::driver {
namespace {

bool writesText(const Trial& trial) {
  const std::string& output = trial.outcome.output;
  return llvm::json::isUTF8(output) && llvm::all_of(output, [](char byte) {
           return !llvm::isASCII(byte) || llvm::isPrint(byte) || llvm::isSpace(byte) ||
                  byte == '\x1b';
         });
}

/// Narrower cells may end sooner only because they wrap.
bool mayOnlyBeSlow(const Trial& slow, llvm::ArrayRef<Trial> trials) {
  return slow.outcome.wasCutShort() && !slow.wraps() &&
         llvm::none_of(trials,
                       [](const Trial& each) { return each.finishes() && each.neverWraps(); }) &&
         llvm::any_of(trials, [&](const Trial& each) {
           return each.finishes() && each.eof == slow.eof && each.bits < slow.bits;
         });
}

} // namespace

Verdict judge(llvm::ArrayRef<Trial> trials) {
  Verdict verdict;
  std::vector<const Trial*>& left = verdict.plausible;
  for (const Trial& trial : trials)
    if (trial.finishes() || mayOnlyBeSlow(trial, trials))
      left.push_back(&trial);
  if (left.size() < trials.size())
    verdict.reasons.emplace_back("the program ends");

  // A sign of the right width says nothing of the rule for end of input.
  const auto prefer = [&](auto sign, bool isOfWidth, std::string_view reason) {
    const std::vector<const Trial*> before = left;
    std::erase_if(left, [&](const Trial* trial) {
      return !sign(*trial) && llvm::any_of(before, [&](const Trial* rival) {
        return sign(*rival) && (!isOfWidth || rival->eof == trial->eof) &&
               !agree(rival->outcome, trial->outcome);
      });
    });
    if (left.size() < before.size())
      verdict.reasons.push_back(reason);
  };
  // A program that tests its cells may only say that they are wrong.
  prefer([](const Trial& each) { return each.outcome.bytesRead > 0; }, true, "it reads its input");
  prefer([](const Trial& each) { return each.finishes() && each.neverWraps(); }, true,
         "no cell wraps");
  prefer(writesText, false, "the output is text");
  prefer(std::mem_fn(&Trial::isWideEnough), true, "wider cells change nothing");

  std::vector<const Trial*> distinct;
  for (const Trial* trial : left)
    if (llvm::none_of(distinct,
                      [&](const Trial* known) { return agree(known->outcome, trial->outcome); }))
      distinct.push_back(trial);
  left = std::move(distinct);
  return verdict;
}

} // namespace bfaot::driver
