// Parses the statements of IR text; each rule stands above its function.
#include "ir/text/parser.h"

#include "ir/limits.h"
#include "ir/text/expr_parser.h"
#include "ir/text/header_parser.h"
#include "ir/text/printer.h"
#include "ir/verifier.h"
#include "ir/walk.h"

#include <fmt/core.h>

namespace bfaot::ir {
namespace {

class Parser {
public:
  Parser(std::string_view text, Width width) : in(text) { program.machine.width = width; }

  void header() { version = readHeader(in, program); }

  llvm::Expected<Program> body() {
    statements(program.body);
    if (!in.atEnd())
      in.fail(in.position(), "this '}' has no matching '{'");
    if (llvm::Error error = verifyCalls(program))
      in.fail(in.position(), llvm::toString(std::move(error)));
    if (llvm::Error error = in.takeError())
      return error;
    return std::move(program);
  }

private:
  Width width() const { return program.machine.width; }
  Expr expr() { return readExpr(in, width()); }

  // statements = {head [span] [statements "}" {next "{" statements "}"}]}
  // next = "else" | "arm" number | "routine" number
  void statements(Block& block) {
    while (!in.atEnd() && !in.at("}")) {
      const Position start = in.position();
      const bool isDetour = version == 1 && in.accept("detour");
      Stmt& stmt = block.emplace_back(isDetour ? opening(Place{0, 0, {}}) : head());
      stmt.span = in.span();
      if (llvm::Error error = verifyStatement(stmt, program, surroundings))
        in.fail(start, llvm::toString(std::move(error)));
      bodies(stmt, start);
      // Version 1 had this one way to come back to a place.
      if (isDetour)
        stmt.as<Place>()->body.push_back({Goto{0, 0}, stmt.span});
      in.expectLineEnd();
    }
  }

  void bodies(Stmt& stmt, Position opener) {
    const Within within(surroundings, stmt);
    if (auto* branch = stmt.as<If>()) {
      nested(branch->then, opener);
      if (in.accept("else")) {
        in.expect("{");
        nested(branch->otherwise, opener);
      }
      return;
    }
    forEachBlock(stmt, [&](Block& body) { nested(body, opener); });
    if (auto* dispatch = stmt.as<Dispatch>())
      numbered("arm", dispatch->arms, opener);
    else if (auto* routines = stmt.as<Routines>())
      numbered("routine", routines->bodies, opener);
  }

  void numbered(std::string_view word, std::vector<Block>& blocks, Position opener) {
    while (in.accept(word)) {
      if (const Position start = in.position(); in.index() != blocks.size())
        in.fail(start, fmt::format("expected {} number {}", word, blocks.size()));
      in.expect("{");
      nested(blocks.emplace_back(), opener);
    }
  }

  void nested(Block& block, Position opener) {
    in.expectLineEnd();
    if (++depth > maxBlockDepth)
      in.fail(opener, fmt::format("blocks nest more than {} deep", maxBlockDepth));
    statements(block);
    --depth;
    if (!in.accept("}"))
      in.fail(opener, "this block has no closing '}'");
  }

  Stmt head() {
    if (in.at("["))
      return {assign()};
    if (in.accept("move"))
      return {Move{in.offset()}};
    if (in.accept("read"))
      return {Read{in.cell()}};
    if (in.accept("write"))
      return {Write{expr()}};
    if (in.accept("print"))
      return {Print{in.string()}};
    if (in.accept("while"))
      return opening(loop());
    if (in.accept("if"))
      return opening(branch());
    if (in.accept("scan"))
      return {scan()};
    if (in.accept("data"))
      return {data()};
    if (in.accept("check"))
      return {Check{in.cell()}};
    if (in.accept("overflow"))
      return {overflow()};
    if (in.accept("turn"))
      return {Turn{{in.cell(), in.cell()}}};
    if (in.accept("dump"))
      return {Dump{in.cell()}};
    if (in.accept("tally"))
      return tally();
    if (in.accept("repeat"))
      return opening(Repeat{expr(), {}});
    if (in.accept("let"))
      return opening(let());
    if (in.accept("survey"))
      return opening(survey());
    if (in.accept("expect"))
      return {Expect{expr()}};
    if (in.accept("place"))
      return opening(Place{definedName("&"), in.cell(), {}});
    if (in.accept("goto"))
      return {goTo()};
    if (in.accept("dispatch"))
      return opening(Dispatch{std::vector<Block>(1)});
    if (in.accept("jump"))
      return {Jump{expr()}};
    if (in.accept("routines"))
      return opening(Routines{std::vector<Block>(1)});
    if (in.accept("call"))
      return {call()};
    if (in.accept("heat"))
      return {Heat{in.index()}};
    if (!in.accept("nothing"))
      in.failExpecting("a statement");
    return {Assign{}};
  }

  template <class Kind> Stmt opening(Kind node) {
    in.expect("{");
    return {std::move(node)};
  }

  Name definedName(llvm::StringRef sign) {
    in.expect(sign);
    const Name name = in.index();
    in.expect("=");
    return name;
  }

  // let = "let" "$" name "=" expression {"," "$" name "=" expression} "{"
  Let let() {
    Let result{{{definedName("$"), expr()}}, {}};
    while (in.accept(","))
      result.bindings.push_back({definedName("$"), expr()});
    return result;
  }

  // survey = "survey" "$" name "=" "blank" {cell} ["inside" cell cell]
  //          "by" offset "limit" expression ["trusted"] "{"
  Survey survey() {
    const Name name = definedName("$");
    in.expect("blank");
    std::vector<Offset> cells;
    while (in.at("["))
      cells.push_back(in.cell());
    Stretch onTape;
    if (in.accept("inside"))
      onTape = onTape.with(in.cell()).with(in.cell());
    in.expect("by");
    const Offset stride = in.offset();
    in.expect("limit");
    return {name, expr(), std::move(cells), onTape, stride, {}, in.accept("trusted")};
  }

  // goto = "goto" cell "=" "&" name
  Goto goTo() {
    const Offset offset = in.cell();
    in.expect("=");
    in.expect("&");
    return {offset, in.index()};
  }

  // call = "call" number ["sites" "+" number] ["loops" "+" number]
  Call call() {
    const auto shiftOf = [&](llvm::StringRef word) -> std::uint32_t {
      if (!in.accept(word))
        return 0;
      in.expect("+");
      return in.index();
    };
    return {in.index(), shiftOf("sites"), shiftOf("loops")};
  }

  // assign = store {"," store}
  Assign assign() {
    Assign result{{store()}};
    while (in.accept(","))
      result.stores.push_back(store());
    std::ranges::sort(result.stores, {}, &Store::offset);
    return result;
  }

  // store = cell ("=" | "+=" | "-=") expression
  Store store() {
    const Offset offset = in.cell();
    if (in.accept("+="))
      return {offset, cell(width(), offset) + expr()};
    if (in.accept("-="))
      return {offset, cell(width(), offset) - expr()};
    if (!in.accept("="))
      in.failExpecting("'=', '+=' or '-='");
    return {offset, expr()};
  }

  // loop = "while" cell ["vector"] ["hold" {cell}] "{"
  Loop loop() {
    Loop result{in.cell(), {}};
    result.vector = in.accept("vector");
    if (in.accept("hold"))
      while (in.at("["))
        result.held.push_back(in.cell());
    return result;
  }

  // branch = "if" expression ["guarded"] "{"
  If branch() {
    If result{expr(), {}, {}};
    result.guarded = in.accept("guarded");
    return result;
  }

  // scan = "scan" cell "by" offset ["until" value] ["mark" value] ["bounded"]
  //        ["counts" number] ["probes" number]
  Scan scan() {
    const Offset offset = in.cell();
    in.expect("by");
    Scan result{offset, in.offset()};
    if (in.accept("until"))
      result.target = in.value(width());
    if (in.accept("mark"))
      result.mark = in.value(width());
    result.bounded = in.accept("bounded");
    if (in.accept("counts"))
      result.counted = in.index();
    if (in.accept("probes"))
      result.probes = static_cast<unsigned>(in.number(maxProbes));
    return result;
  }

  // overflow = "overflow" ("+" | "-") "after" expression "by" number
  Overflow overflow() {
    const bool upward = in.isSecond("-", "+");
    in.expect("after");
    Expr passed = expr();
    in.expect("by");
    return {upward, std::move(passed), in.index()};
  }

  // data = "data" cell "=" {value}
  Data data() {
    Data result{in.cell(), {}};
    in.expect("=");
    while (in.atNumber())
      result.values.push_back(in.value(width()));
    return result;
  }

  // tally = "tally" number ("entries" | "trips") "+=" expression {"times" expression}
  //         ["from" "&" name "to" cell "by" offset]
  Stmt tally() {
    const std::uint32_t loop = in.index();
    const bool entries = in.accept("entries");
    if (!entries && !in.accept("trips"))
      in.failExpecting("'entries' or 'trips'");
    in.expect("+=");
    Tally result{loop, entries ? Tally::Counter::Entries : Tally::Counter::Trips, expr()};
    while (in.accept("times"))
      result.times.push_back(expr());
    if (!in.accept("from"))
      return {std::move(result)};
    in.expect("&");
    const Name from = in.index();
    in.expect("to");
    const Offset offset = in.cell();
    in.expect("by");
    return {TallyScan{std::move(result), from, offset, in.offset()}};
  }

  Scanner in;
  Program program;
  std::uint64_t version = textVersion;
  Surroundings surroundings;
  std::size_t depth = 0;
};

} // namespace

llvm::Expected<Program> parseProgram(std::string_view text) {
  Parser parser(text, Width{});
  parser.header();
  llvm::Expected<Program> program = parser.body();
  if (program)
    program->mayStoreOffTape = program->machine.tapeSize || program->profiledLoops;
  return program;
}

llvm::Expected<Block> parseBlock(std::string_view text, Width width) {
  llvm::Expected<Program> program = Parser(text, width).body();
  if (!program)
    return program.takeError();
  return std::move(program->body);
}

llvm::Expected<Expr> parseExpr(std::string_view text, Width width) {
  Scanner in(text);
  Expr expr = readExpr(in, width);
  if (!in.atEnd())
    in.failExpecting("the end of the expression");
  if (llvm::Error error = in.takeError())
    return error;
  return expr;
}

} // namespace bfaot::ir
