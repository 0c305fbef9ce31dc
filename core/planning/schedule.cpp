#include "core/planning/schedule.hpp"

#include "core/base/text.hpp"

#include <algorithm>
#include <array>

namespace centipede {
namespace {

using Named = std::pair<Strategy, std::string_view>;

constexpr std::array strategies{
    Named{Strategy::Spread, "spread"},
    Named{Strategy::Gec, "gec"},
    Named{Strategy::GecStorage, "gec-storage"},
    Named{Strategy::GecDensity, "gec-density"},
    Named{Strategy::KMeans, "kmeans"},
    Named{Strategy::Random, "random"},
    Named{Strategy::Given, "given"},
};

} // namespace

std::string_view nameOf(Strategy strategy) {
    return std::ranges::find(strategies, strategy, &Named::first)->second;
}

std::string_view titleOf(Strategy strategy) {
    constexpr std::array<std::string_view, strategies.size()> titles{
        "Spread",  "GEC",    "GEC, largest first", "GEC, densest first",
        "K-means", "Random", "As listed"};
    return titles.at(std::to_underlying(strategy));
}

std::vector<std::vector<std::size_t>> ownersByHolder(const Schedule& schedule) {
    std::vector<std::vector<std::size_t>> owners(schedule.size());
    for (std::size_t camera = 0; camera < schedule.size(); ++camera) {
        for (const std::size_t holder : schedule[camera].holders) {
            owners[holder].push_back(camera);
        }
    }
    return owners;
}

Result<Strategy> parseStrategy(std::string_view name) {
    const auto* found = std::ranges::find(strategies, name, &Named::second);
    if (found == strategies.end()) {
        return fail(Fault::BadInput, "there is no strategy {}. Choose from {}", quote(name),
                    strategyNames());
    }
    return found->first;
}

Status setCode(PlanRequest& request, std::string_view text) {
    const std::string word = lowerAscii(trim(text));
    const bool named = word.empty() || word == "auto" || word == "usual";
    CENTIPEDE_TRY(const Code code, named ? Code{} : parseCode(text));
    request.code = named ? std::nullopt : std::optional(code);
    request.adaptive = word == "auto";
    return {};
}

std::string codeText(const PlanRequest& request) {
    return request.adaptive ? "auto" : request.code.transform(formatCode).value_or("");
}

std::string strategyNames() {
    std::string names;
    for (const auto& [strategy, name] : strategies) {
        names += fmt::format("{}{}", names.empty() ? "" : ", ", name);
    }
    return names;
}

} // namespace centipede
