// Writes and reads the JSON. llvm::json finds the toJSON and fromJSON overloads by their arguments.
#include "bench/tool/results_json.h"

#include <fmt/format.h>
#include <llvm/Support/FormatVariadic.h>
#include <llvm/Support/JSON.h>

#include <array>

namespace bfaot::bench {

namespace json = llvm::json;

namespace {

constexpr const char* formatName = "bfaot-bench";
constexpr std::array kindNames = {"bfaot", "baseline", "rival"};
constexpr std::array statusNames = {"ok", "wrong-output", "crashed", "timed-out", "build-failed"};

/// File names and messages may be any bytes, and JSON may not.
std::string text(const std::string& bytes) {
  return json::isUTF8(bytes) ? bytes : json::fixUTF8(bytes);
}

template <class Enum>
bool readEnum(const json::Value& value, llvm::ArrayRef<const char*> names, Enum& out,
              json::Path path) {
  const auto* found = llvm::find(names, value.getAsString().value_or(""));
  if (found == names.end()) {
    path.report("unknown name");
    return false;
  }
  out = static_cast<Enum>(found - names.begin());
  return true;
}

bool require(bool condition, json::Path path, llvm::StringLiteral complaint) {
  if (!condition)
    path.report(complaint);
  return condition;
}

bool arePositive(const std::vector<double>& seconds, json::Path path) {
  return require(llvm::all_of(seconds, [](double time) { return time > 1e-9 && time < 1e9; }), path,
                 "expected times above zero");
}

} // namespace

static json::Value toJSON(const Contender& contender) {
  return json::Object{{"name", text(contender.name)},
                      {"kind", kindNames.at(static_cast<std::size_t>(contender.kind))},
                      {"build", text(contender.build)},
                      {"run", text(contender.run)},
                      {"compiler", text(contender.compiler)}};
}

static json::Value toJSON(const Measurement& measurement) {
  return json::Object{{"contender", text(measurement.contender)},
                      {"status", statusNames.at(static_cast<std::size_t>(measurement.status))},
                      {"detail", text(measurement.detail)},
                      {"same_as", text(measurement.sameAs)},
                      {"run_seconds", measurement.runSeconds},
                      {"compile_seconds", measurement.compileSeconds},
                      {"source_to_exit_seconds", measurement.sourceToExitSeconds},
                      {"run_peak_bytes", measurement.runPeakBytes},
                      {"compile_peak_bytes", measurement.compilePeakBytes},
                      {"executable_bytes", measurement.executableBytes},
                      {"ir_lines", measurement.irLines}};
}

static json::Value toJSON(const ProgramResults& program) {
  return json::Object{{"name", text(program.name)},
                      {"source_bytes", program.sourceBytes},
                      {"generated", program.generated},
                      {"measurements", program.measurements}};
}

static bool fromJSON(const json::Value& value, Contender::Kind& out, json::Path path) {
  return readEnum(value, kindNames, out, path);
}

static bool fromJSON(const json::Value& value, Status& out, json::Path path) {
  return readEnum(value, statusNames, out, path);
}

static bool fromJSON(const json::Value& value, Contender& out, json::Path path) {
  json::ObjectMapper object(value, path);
  return object && object.map("name", out.name) && object.map("kind", out.kind) &&
         object.map("build", out.build) && object.map("run", out.run) &&
         object.mapOptional("compiler", out.compiler);
}

static bool fromJSON(const json::Value& value, Measurement& out, json::Path path) {
  json::ObjectMapper object(value, path);
  return object && object.map("contender", out.contender) && object.map("status", out.status) &&
         object.map("detail", out.detail) && object.map("same_as", out.sameAs) &&
         object.map("run_seconds", out.runSeconds) &&
         object.map("compile_seconds", out.compileSeconds) &&
         object.mapOptional("source_to_exit_seconds", out.sourceToExitSeconds) &&
         object.map("run_peak_bytes", out.runPeakBytes) &&
         object.map("compile_peak_bytes", out.compilePeakBytes) &&
         object.map("executable_bytes", out.executableBytes) &&
         object.map("ir_lines", out.irLines) && arePositive(out.runSeconds, path) &&
         arePositive(out.compileSeconds, path) && arePositive(out.sourceToExitSeconds, path);
}

static bool fromJSON(const json::Value& value, ProgramResults& out, json::Path path) {
  json::ObjectMapper object(value, path);
  return object && object.map("name", out.name) && object.map("source_bytes", out.sourceBytes) &&
         object.map("generated", out.generated) && object.map("measurements", out.measurements);
}

static bool fromJSON(const json::Value& value, Results& out, json::Path path) {
  json::ObjectMapper object(value, path);
  const auto isComplete = [&](const ProgramResults& program) {
    return std::ranges::equal(program.measurements, out.contenders, {}, &Measurement::contender,
                              &Contender::name);
  };
  return object.map("command", out.command) && object.map("compiler", out.compiler) &&
         object.map("machine", out.machine) && object.map("contenders", out.contenders) &&
         object.map("programs", out.programs) &&
         object.map("yardstick_seconds", out.yardstickSeconds) &&
         arePositive(out.yardstickSeconds, path) &&
         require(!out.contenders.empty() && llvm::all_of(out.programs, isComplete), path,
                 "expected a measurement for each contender");
}

std::string toJson(const Results& results) {
  const json::Value value = json::Object{{"format", formatName},
                                         {"version", jsonVersion},
                                         {"command", text(results.command)},
                                         {"compiler", text(results.compiler)},
                                         {"machine", text(results.machine)},
                                         {"contenders", results.contenders},
                                         {"programs", results.programs},
                                         {"yardstick_seconds", results.yardstickSeconds}};
  return llvm::formatv("{0:2}\n", value);
}

llvm::Expected<Results> parseResults(llvm::StringRef text) {
  auto value = json::parse(text);
  if (!value)
    return llvm::createStringError("not JSON: " + llvm::toString(value.takeError()));
  const json::Object* object = value->getAsObject();
  if (object == nullptr || object->getString("format") != formatName)
    return llvm::createStringError("not results of bfaot-bench");
  if (const auto version = object->getInteger("version").value_or(0); version != jsonVersion)
    return llvm::createStringError(fmt::format(
        "results of version {}, but this bfaot-bench reads version {}", version, jsonVersion));
  Results results;
  json::Path::Root root("results");
  if (!fromJSON(*value, results, root))
    return root.getError();
  return results;
}

} // namespace bfaot::bench
