// A plan and its drill for other programs. Streams' addresses are never written.
#pragma once

#include "core/report/drill.hpp"

#include <nlohmann/json_fwd.hpp>

namespace centipede::report {

using Json = nlohmann::ordered_json;

/// docs/commands.md lists the fields.
Json toJson(const Drill& drill);
/// With `<`, `>` and `&` escaped, so that it is safe even inside a web page.
std::string toJsonFile(const Drill& drill);

/// A point for each camera and a polygon for each disc, likewise escaped.
std::string toGeoJson(const Drill& drill);

/// A row for each camera, which imports again as a camera list. Text that a spreadsheet would take
/// for a formula gets an apostrophe in front.
std::string toCsv(const Drill& drill);

/// One cell of text, in the same way.
std::string csvCell(std::string_view text);

} // namespace centipede::report
