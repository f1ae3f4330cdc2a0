// Prints statements, one a line, and the header that makes them a program.
#include "ir/text/printer.h"

#include "ir/walk.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>

namespace bfaot::ir {
namespace {

/// Indentation stops here, or the text of a deep nest would grow with the square of its depth.
constexpr std::size_t maxIndentedDepth = 32;

std::string quote(std::string_view bytes) {
  std::string text = "\"";
  for (const char byte : bytes) {
    if (byte == '\n')
      text += "\\n";
    else if (byte == '\t')
      text += "\\t";
    else if (byte == '"' || byte == '\\')
      text += {'\\', byte};
    else if (llvm::isPrint(byte))
      text += byte;
    else
      text += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
  }
  return text + '"';
}

/// The settings of the machine that versions 3 and 4 added, each after a comma.
std::string dialectOf(const Machine& machine) {
  std::string text = machine.ringSize ? ", tape-wrap" : "";
  text += machine.overflowIsError ? ", overflow error" : "";
  text += machine.io != IoFormat::Bytes ? fmt::format(", io {}", toString(machine.io)) : "";
  text += machine.lineFeeds ? ", newlines lf" : "";
  text += machine.rawKeys ? ", raw-keys" : "";
  text += machine.unbuffered ? ", unbuffered" : "";
  text += machine.maxSteps ? fmt::format(", max-steps {}", *machine.maxSteps) : "";
  return text + (machine.maxOutput ? fmt::format(", max-output {}", *machine.maxOutput) : "");
}

/// The oldest version that can say it, so that whatever reads that version goes on working.
unsigned versionNeededBy(const Program& program) {
  if (program.machine.maxOutput || program.sites.size() > 0)
    return 4;
  const bool hasDialect = !program.machine.width.fillsItsBytes() || program.input ||
                          !dialectOf(program.machine).empty();
  const Overloaded versionOf{
      [](const Scan& scan) { return scan.bounded || scan.counted ? 2U : 1U; },
      [](const Tally& tally) { return tally.times.empty() ? 1U : 2U; },
      [](const Survey& survey) { return survey.trusted ? 4U : 2U; },
      [](const Expect&) { return 4U; },
      [](const Call& call) { return call.siteShift != 0 || call.loopShift != 0 ? 4U : 2U; },
      [](const OneOf<Overflow, Turn> auto&) { return 3U; },
      [](const OneOf<Repeat, Let, Place, Goto, Dispatch, Jump, Routines, TallyScan, Heat> auto&) {
        return 2U;
      },
      [](const OneOf<Assign, Move, Read, Write, Print, Loop, If, Data, Check, Dump> auto&) {
        return 1U;
      },
  };
  unsigned version = hasDialect ? 3 : 1;
  forEachStmt(program.body, [&](const Stmt& stmt) {
    version = std::max(version, visitKind(versionOf, stmt.node));
  });
  return version;
}

class Printer {
public:
  Printer(Width width, bool withSpans) : width(width), withSpans(withSpans) {}

  std::string take() { return std::move(text); }

  void printHeader(const Program& program) {
    const Machine& machine = program.machine;
    append("bfir {}\nmachine cell-bits {}, eof {}", versionNeededBy(program), width.bits,
           toString(machine.eof));
    if (machine.cellCount())
      append(", tape-size {}", *machine.cellCount());
    append("{}\nsource {}\n", dialectOf(machine), quote(program.sourceName));
    if (program.input)
      append("input {}\n", quote(*program.input));
    if (program.profiledLoops) {
      text += "profile {\n";
      std::size_t index = 0;
      for (const ProfiledLoop& loop : *program.profiledLoops) {
        append("  {} {}", index++, quote(loop.text));
        endLine(loop.span);
      }
      text += "}\n";
    }
    if (program.sites.size() > 0)
      printSites(program.sites);
    text += '\n';
  }

  void printBlock(const Block& block) {
    for (const Stmt& stmt : block) {
      indent();
      visitKind([this](const auto& node) { printHead(node); }, stmt.node);
      endLine(stmt.span);
      printBodies(stmt);
    }
  }

private:
  template <class... Args> void append(fmt::format_string<Args...> format, Args&&... args) {
    text += fmt::format(format, std::forward<Args>(args)...);
  }

  void printSites(const Sites& sites) {
    text += "sites {";
    std::uint32_t line = 0;
    sites.forEach([&](Position site) {
      if (std::exchange(line, site.line) != site.line)
        append("\n  {}:", line);
      append(" {}", site.column);
    });
    text += "\n}\n";
  }

  void indent() { text.append(2 * std::min(depth, maxIndentedDepth), ' '); }

  void endLine(Span span) {
    if (withSpans && span.known()) {
      append("  @{}:{}", span.first.line, span.first.column);
      if (span.last != span.first)
        append("-{}:{}", span.last.line, span.last.column);
    }
    text += '\n';
  }

  void printBodies(const Stmt& stmt) {
    if (const auto* branch = stmt.as<If>()) {
      printBody(branch->then, branch->otherwise.empty() ? "}\n" : "} else {\n");
      if (!branch->otherwise.empty())
        printBody(branch->otherwise, "}\n");
      return;
    }
    std::size_t count = 0;
    forEachBlock(stmt, [&](const Block&) { ++count; });
    const char* word = stmt.is<Dispatch>() ? "arm" : "routine";
    std::size_t next = 0;
    forEachBlock(stmt, [&](const Block& body) {
      ++next;
      printBody(body, next < count ? fmt::format("}} {} {} {{\n", word, next) : "}\n");
    });
  }

  void printBody(const Block& body, std::string_view closing) {
    ++depth;
    printBlock(body);
    --depth;
    indent();
    text += closing;
  }

  void printHead(const Assign& assign) {
    llvm::ListSeparator comma;
    for (const Store& store : assign.stores)
      text += llvm::StringRef(comma).str() + toString(store);
    if (assign.stores.empty())
      text += "nothing";
  }
  void printHead(const Move& move) { append("move {}", move.distance); }
  void printHead(const Read& read) { append("read [{}]", read.offset); }
  void printHead(const Write& write) { append("write {}", toString(write.value)); }
  void printHead(const Print& print) { append("print {}", quote(print.bytes)); }
  void printHead(const Loop& loop) {
    append("while [{}]{}{}", loop.offset, loop.vector ? " vector" : "",
           loop.held.empty() ? "" : " hold");
    for (const Offset held : loop.held)
      append(" [{}]", held);
    text += " {";
  }
  void printHead(const If& branch) {
    append("if {}{} {{", toString(branch.condition), branch.guarded ? " guarded" : "");
  }
  void printHead(const Scan& scan) {
    append("scan [{}] by {}", scan.offset, scan.stride);
    if (scan.target != 0)
      append(" until {}", valueToString(scan.target, width));
    if (scan.mark != 0)
      append(" mark {}", width.toSigned(scan.mark));
    if (scan.bounded)
      text += " bounded";
    if (scan.counted)
      append(" counts {}", *scan.counted);
    if (scan.probes)
      append(" probes {}", *scan.probes);
  }
  void printHead(const Repeat& repeat) { append("repeat {} {{", toString(repeat.count)); }
  void printHead(const Let& let) {
    text += "let ";
    llvm::ListSeparator comma;
    for (const Binding& binding : let.bindings)
      append("{}${} = {}", llvm::StringRef(comma).str(), binding.name, toString(binding.value));
    text += " {";
  }
  void printHead(const Survey& survey) {
    append("survey ${} = blank", survey.name);
    for (const Offset offset : survey.cells)
      append(" [{}]", offset);
    if (!survey.onTape.empty())
      append(" inside [{}] [{}]", survey.onTape.low, survey.onTape.high);
    append(" by {} limit {}{} {{", survey.stride, toString(survey.limit),
           survey.trusted ? " trusted" : "");
  }
  void printHead(const Expect& expect) { append("expect {}", toString(expect.condition)); }
  void printHead(const Place& place) { append("place &{} = [{}] {{", place.name, place.offset); }
  void printHead(const Goto& go) { append("goto [{}] = &{}", go.offset, go.place); }
  void printHead(const Dispatch& /*dispatch*/) { text += "dispatch {"; }
  void printHead(const Jump& jump) { append("jump {}", toString(jump.arm)); }
  void printHead(const Routines& /*routines*/) { text += "routines {"; }
  void printHead(const Call& call) {
    append("call {}", call.routine);
    if (call.siteShift != 0)
      append(" sites +{}", call.siteShift);
    if (call.loopShift != 0)
      append(" loops +{}", call.loopShift);
  }
  void printHead(const Heat& heat) { append("heat {}", heat.level); }
  void printHead(const Data& data) {
    append("data [{}] =", data.offset);
    for (const Value value : data.values)
      append(" {}", valueToString(value, width));
  }
  void printHead(const Check& check) { append("check [{}]", check.offset); }
  void printHead(const Overflow& overflow) {
    append("overflow {} after {} by {}", overflow.upward ? '+' : '-', toString(overflow.passed),
           overflow.spacing);
  }
  void printHead(const Turn& turn) { append("turn [{}] [{}]", turn.cells.low, turn.cells.high); }
  void printHead(const Dump& dump) { append("dump [{}]", dump.offset); }
  void printHead(const Tally& tally) {
    append("tally {} {} += {}", tally.loop,
           tally.counter == Tally::Counter::Entries ? "entries" : "trips", toString(tally.amount));
    for (const Expr& factor : tally.times)
      append(" times {}", toString(factor));
  }
  void printHead(const TallyScan& scan) {
    printHead(scan.tally);
    append(" from &{} to [{}] by {}", scan.from, scan.offset, scan.stride);
  }

  Width width;
  bool withSpans;
  std::size_t depth = 0;
  std::string text;
};

} // namespace

std::string_view toString(EofRule rule) {
  if (rule == EofRule::Unchanged)
    return "unchanged";
  return rule == EofRule::Zero ? "zero" : "minus-one";
}

std::string_view toString(IoFormat format) {
  if (format == IoFormat::Bytes)
    return "bytes";
  return format == IoFormat::Utf8 ? "utf8" : "decimal";
}

std::string toString(const Block& block, Width width) {
  Printer printer(width, /*withSpans=*/false);
  printer.printBlock(block);
  return printer.take();
}

std::string toString(const Program& program) {
  Printer printer(program.machine.width, /*withSpans=*/true);
  printer.printHeader(program);
  printer.printBlock(program.body);
  return printer.take();
}

} // namespace bfaot::ir
