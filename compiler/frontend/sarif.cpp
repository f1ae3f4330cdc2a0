#include "compiler/frontend/sarif.h"

#include <fmt/core.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FormatVariadic.h>
#include <llvm/Support/JSON.h>

#include <set>

namespace bfaot::frontend {
namespace {

using llvm::json::Array;
using llvm::json::Object;

constexpr const char* schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
                               "sarif-schema-2.1.0.json";

Object message(std::string_view text) {
  return Object{{"text", llvm::json::isUTF8(text) ? std::string(text) : llvm::json::fixUTF8(text)}};
}

std::string uriOf(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char byte : path) {
    if (llvm::isAlnum(byte) || llvm::StringRef("/-._~").contains(byte))
      uri += byte;
    else
      uri += fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return uri;
}

/// Empty for a message about no file.
Object locationOf(const LoggedDiagnostic& logged) {
  if (logged.file.empty())
    return {};
  Object place{{"artifactLocation", Object{{"uri", uriOf(logged.file)}}}};
  const ir::Position first = logged.diagnostic.position;
  const ir::Position last = std::max(first, logged.diagnostic.last);
  if (first.line != 0)
    place["region"] = Object{{"startLine", first.line},
                             {"startColumn", first.column},
                             {"endLine", last.line},
                             {"endColumn", last.column + 1}};
  return Object{{"physicalLocation", std::move(place)}};
}

void relate(Object& result, const LoggedDiagnostic& logged, std::string_view text) {
  Array& related = *result.try_emplace("relatedLocations", Array()).first->second.getAsArray();
  Object location = locationOf(logged);
  location["id"] = related.size();
  location["message"] = message(text);
  related.emplace_back(std::move(location));
}

Object resultOf(const LoggedDiagnostic& logged, const std::string& rule) {
  const Severity severity = logged.diagnostic.severity;
  Object result{{"ruleId", rule},
                {"level", severity <= Severity::Warning ? std::string(nameOf(severity)) : "note"},
                {"message", message(logged.diagnostic.text)}};
  if (!logged.file.empty())
    result["locations"] = Array{locationOf(logged)};
  return result;
}

} // namespace

std::string toSarif(llvm::ArrayRef<LoggedDiagnostic> messages, std::string_view reports,
                    int exitStatus) {
  Array results;
  std::set<std::string> ruleNames;
  for (const LoggedDiagnostic& logged : messages) {
    const Diagnostic& diagnostic = logged.diagnostic;
    if (diagnostic.severity == Severity::Note && diagnostic.position.line != 0 &&
        !results.empty()) {
      relate(*results.back().getAsObject(), logged, diagnostic.text);
    } else {
      const std::string rule(diagnostic.name.empty() ? nameOf(diagnostic.severity)
                                                     : diagnostic.name);
      ruleNames.insert(rule);
      results.emplace_back(resultOf(logged, rule));
    }
    if (!diagnostic.hint.empty())
      relate(*results.back().getAsObject(), logged, "hint: " + diagnostic.hint);
  }

  Array rules;
  for (const std::string& name : ruleNames)
    rules.emplace_back(Object{{"id", name}});
  Object invocation{{"executionSuccessful", exitStatus == 0}, {"exitCode", exitStatus}};
  if (!reports.empty())
    invocation["toolExecutionNotifications"] =
        Array{Object{{"level", "note"}, {"message", message(reports)}}};
  Object driver{{"name", "bfaot"}, {"version", BFAOT_VERSION}, {"rules", std::move(rules)}};
  Array runs;
  runs.emplace_back(Object{{"tool", Object{{"driver", std::move(driver)}}},
                           {"invocations", Array{std::move(invocation)}},
                           {"columnKind", "unicodeCodePoints"},
                           {"results", std::move(results)}});
  const llvm::json::Value log =
      Object{{"$schema", schema}, {"version", "2.1.0"}, {"runs", std::move(runs)}};
  return llvm::formatv("{0:2}\n", log);
}

} // namespace bfaot::frontend
