#include "core/report/drill.hpp"

#include <algorithm>
#include <numeric>

namespace centipede::report {
namespace {

std::string forShell(std::string_view word) {
    constexpr std::string_view harmless =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-.,/:=+";
    if (!word.empty() && word.find_first_not_of(harmless) == std::string_view::npos) {
        return std::string(word);
    }
    std::string quoted = "'";
    for (const char c : word) {
        quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
    }
    return quoted + '\'';
}

} // namespace

Forecast forecastOf(const Drill& drill) {
    Forecast forecast{.destroyed = chancesDestroyed(drill.fleet, drill.discs)};
    forecast.lost = chancesLost(drill.plan->schedule, forecast.destroyed);
    for (std::size_t node = 0; node < drill.fleet.size(); ++node) {
        forecast.expectedDestroyed += drill.fleet[node].storageOnly ? 0 : forecast.destroyed[node];
    }
    forecast.expectedLost = std::accumulate(forecast.lost.begin(), forecast.lost.end(), 0.0);
    return forecast;
}

std::size_t camerasDestroyed(const Drill& drill) {
    std::size_t count = 0;
    for (std::size_t node = 0; node < drill.fleet.size(); ++node) {
        count += drill.outcome->destroyed[node] && !drill.fleet[node].storageOnly ? 1U : 0U;
    }
    return count;
}

std::vector<std::size_t> camerasAtRisk(const Fleet& fleet, const Forecast& forecast) {
    std::vector<std::size_t> order(fleet.size());
    std::ranges::iota(order, 0U);
    std::erase_if(order, [&](std::size_t camera) { return forecast.lost[camera] == 0; });
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t camera) {
        return std::tuple(fleet[camera].priority, forecast.lost[camera],
                          forecast.destroyed[camera]);
    });
    return order;
}

std::vector<std::string> argumentsFor(const PlanRequest& request) {
    std::vector<std::string> words;
    const auto add = [&](const char* option, const auto& value) {
        words.insert(words.end(), {option, fmt::format("{}", value)});
    };
    const auto addIfSet = [&](const char* option, std::optional<double> value, double unit) {
        if (value) {
            add(option, *value / unit);
        }
    };
    if (!codeText(request).empty()) {
        add("--code", codeText(request));
    }
    if (request.slots) {
        add("--slots", *request.slots);
    }
    add("--strategy", nameOf(request.strategy));
    add("--seed", request.seed);
    addIfSet("--days", request.keepDays, 1);
    addIfSet("--max-delay", request.maxDelayMs, 1);
    addIfSet("--assume-storage", request.assumed.storageBytes, 1e9);
    addIfSet("--assume-bitrate", request.assumed.bitsPerSecond, 1e6);
    addIfSet("--assume-link-rate", request.assumed.linkBitsPerSecond, 1e6);
    return words;
}

std::string describeCodes(const Schedule& schedule) {
    std::map<Code, std::size_t> cameras;
    for (const Placement& placement : schedule) {
        ++cameras[placement.code];
    }
    cameras.erase(Code{});
    std::string text;
    for (const auto& [code, count] : cameras) {
        text += fmt::format(
            "{}{} {}, of which {} may be lost{}.", text.empty() ? "" : " ",
            cameras.size() == 1 ? "Each has"
                                : countOf(count, "camera") + (count == 1 ? " has" : " have"),
            countOf(code.n, "holder"), code.spare(),
            code.isLocal() && code.spare() < code.n - code.k
                ? fmt::format(", and up to {} if they are in different groups", code.n - code.k)
                : "");
    }
    return text;
}

std::string commandFor(const Drill& drill) {
    std::string command = "centipede drill";
    for (const std::string& word : drill.planArguments) {
        command += ' ' + forShell(word);
    }
    const bool anyFalloff = std::ranges::any_of(
        drill.discs, [](const Disc& disc) { return disc.falloffM.has_value(); });
    for (const Disc& disc : drill.discs) {
        command +=
            fmt::format(" --at {},{} --radius {}", disc.centre.lat, disc.centre.lon, disc.radiusM);
        command += anyFalloff ? fmt::format(" --falloff {}", disc.falloffM.value_or(1e12)) : "";
    }
    return command + (drill.outcome ? fmt::format(" --run --draw {}", drill.seed) : "");
}

} // namespace centipede::report
