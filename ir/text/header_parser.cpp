// Each rule stands above its function.
#include "ir/text/header_parser.h"

#include "ir/limits.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"

#include <fmt/core.h>

namespace bfaot::ir {
namespace {

IoFormat ioFormat(Scanner& in) {
  for (const IoFormat format : {IoFormat::Bytes, IoFormat::Utf8, IoFormat::Decimal})
    if (in.accept(toString(format)))
      return format;
  in.failExpecting("'bytes', 'utf8' or 'decimal'");
  return IoFormat::Bytes;
}

EofRule eofRule(Scanner& in) {
  for (const EofRule rule : {EofRule::Unchanged, EofRule::Zero, EofRule::MinusOne})
    if (in.accept(toString(rule)))
      return rule;
  in.failExpecting("'unchanged', 'zero' or 'minus-one'");
  return EofRule::Unchanged;
}

// profile = "profile" "{" {number string [span]} "}"
std::vector<ProfiledLoop> profile(Scanner& in) {
  std::vector<ProfiledLoop> loops;
  in.expect("{");
  in.expectLineEnd();
  while (in.atNumber()) {
    if (const Position start = in.position(); in.index() != loops.size())
      in.fail(start, fmt::format("expected loop number {}", loops.size()));
    std::string text = in.string();
    loops.push_back({in.span(), std::move(text)});
    in.expectLineEnd();
  }
  in.expect("}");
  in.expectLineEnd();
  return loops;
}

// sites = "sites" "{" {line ":" {column}} "}"
Sites sites(Scanner& in) {
  Sites result;
  in.expect("{");
  in.expectLineEnd();
  while (in.atNumber()) {
    const std::uint32_t line = in.index();
    in.expect(":");
    while (in.atNumber()) {
      const Position start = in.position();
      if (const Position site = {line, in.index()}; line == 0 || site < result.last())
        in.fail(start, "sites must start at line 1 or later and must not run backwards");
      else
        result.add(site);
    }
    in.expectLineEnd();
  }
  in.expect("}");
  in.expectLineEnd();
  return result;
}

// setting = "cell-bits" number | "eof" rule | "tape-size" number | "tape-wrap"
//         | "overflow" ("wrap" | "error") | "io" format | "newlines" ("keep" | "lf")
//         | "raw-keys" | "unbuffered" | "max-steps" number | "max-output" number
void setting(Scanner& in, Program& program) {
  const Position start = in.position();
  Program candidate;
  Machine& machine = candidate.machine = program.machine;
  if (in.accept("cell-bits"))
    machine.width.bits = in.index();
  else if (in.accept("eof"))
    machine.eof = eofRule(in);
  else if (in.accept("tape-size"))
    (machine.ringSize ? machine.ringSize : machine.tapeSize) = in.number(maxTapeSize);
  else if (machine.tapeSize && in.accept("tape-wrap"))
    std::swap(machine.tapeSize, machine.ringSize);
  else if (in.accept("overflow"))
    machine.overflowIsError = in.isSecond("wrap", "error");
  else if (in.accept("io"))
    machine.io = ioFormat(in);
  else if (in.accept("newlines"))
    machine.lineFeeds = in.isSecond("keep", "lf");
  else if (in.accept("raw-keys"))
    machine.rawKeys = true;
  else if (in.accept("unbuffered"))
    machine.unbuffered = true;
  else if (in.accept("max-steps"))
    machine.maxSteps = in.number(UINT64_MAX);
  else if (in.accept("max-output"))
    machine.maxOutput = in.number(UINT64_MAX);
  else
    in.failExpecting(in.at("tape-wrap") ? "'tape-size' before 'tape-wrap'"
                                        : "a setting, such as 'cell-bits', 'eof' or 'tape-size'");
  if (llvm::Error error = verify(candidate))
    in.fail(start, llvm::toString(std::move(error)));
  else
    program.machine = machine;
}

} // namespace

// header = "bfir" version ["machine" setting {"," setting}] ["source" string]
//          ["input" string] [profile] [sites]
std::uint32_t readHeader(Scanner& in, Program& program) {
  if (!in.accept("bfir"))
    in.failExpecting(fmt::format("'bfir {}', the first line of IR text", textVersion));
  const Position start = in.position();
  const std::uint32_t version = in.index();
  if (version == 0 || version > textVersion)
    in.fail(start, fmt::format("this is version {} of the IR text, and this compiler reads "
                               "versions 1 to {}",
                               version, textVersion));
  in.expectLineEnd();
  if (in.accept("machine")) {
    setting(in, program);
    while (in.accept(","))
      setting(in, program);
    in.expectLineEnd();
  }
  if (in.accept("source")) {
    program.sourceName = in.string();
    in.expectLineEnd();
  }
  if (in.accept("input")) {
    program.input = in.string();
    in.expectLineEnd();
  }
  if (const Position place = in.position(); in.accept("profile")) {
    program.profiledLoops = profile(in);
    if (llvm::Error error = verify(program))
      in.fail(place, llvm::toString(std::move(error)));
  }
  if (in.accept("sites"))
    program.sites = sites(in);
  return version;
}

} // namespace bfaot::ir
