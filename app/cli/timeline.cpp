#include "app/cli/reading.hpp"

#include "core/base/time_text.hpp"
#include "core/reader/timeline.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {

Result<Exit> showTimeline(const ReadingArguments& arguments, Terminal& terminal) {
    constexpr std::array states{"healthy", "degraded", "lost", "expired"};
    CENTIPEDE_TRY(const ReadRequest request, requestIn(arguments));
    CENTIPEDE_TRY(const SiteReading site, reach(arguments, terminal));
    CENTIPEDE_TRY(const Timeline timeline, readTimeline(site.access, request, 0, terminal.stop()));
    Json json{{"spans", Json::array()}};
    std::string text = timeline.spans.empty() ? "It was not recording.\n" : "";
    for (const Timeline::Span& span : timeline.spans) {
        const char* const state = states.at(std::to_underlying(span.state));
        json["spans"].push_back({{"from", formatTime(span.time.from)},
                                 {"to", formatTime(span.time.to)},
                                 {"state", state},
                                 {"shards", span.shards},
                                 {"archived", span.archived}});
        text += fmt::format(
            "{} to {}  {}{}{}\n", formatTime(span.time.from), formatTime(span.time.to), state,
            span.shards > 0 ? fmt::format(", {} of {} shards", span.shards, span.code.n) : "",
            span.archived ? ", archived" : "");
    }
    terminal.result(json, text);
    return std::ranges::contains(timeline.spans, Timeline::State::Lost, &Timeline::Span::state)
               ? Exit::Findings
               : Exit::Done;
}

} // namespace centipede::cli
