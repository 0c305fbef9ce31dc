#include "core/stress/outcome.hpp"

#include "core/base/text.hpp"

#include <numeric>
#include <ranges>

namespace centipede::stress {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();
/// Beyond what a part's length, a link and a sync add up to.
constexpr double behindS = 2;
constexpr int behindSamples = 3;

Check atMost(std::string key, std::string title, std::optional<double> value,
             std::optional<double> limit, std::string_view unit, std::string_view otherwise) {
    const auto text = [unit](double amount) {
        // Rounded up, since these are figures to hold the site to.
        const double scale = unit == "ms" ? 1 : amount < 10 ? 100 : 10;
        return amount == never
                   ? "never"
                   : fmt::format("{:g} {}", std::ceil(amount * scale - 1e-6) / scale + 0.0, unit);
    };
    return {.key = std::move(key),
            .title = std::move(title),
            .value = value,
            .text = value ? text(*value) : std::string(otherwise),
            .limit = limit,
            .limitText = limit ? "at most " + text(*limit) : "",
            .passed = !value || !limit || *value <= *limit};
}

Check loadCheck(const Outcome& outcome) {
    Check check{.key = "load_percent",
                .title = "Load borne",
                .text = "no load",
                .limit = outcome.scenario.limits.loadPercent};
    check.limitText = check.limit ? fmt::format("at least {:g}%", *check.limit) : "";
    if (std::ranges::any_of(outcome.samples, [](const Sample& each) { return each.load > 0; })) {
        const Sample* behind = outcome.fellBehind();
        check.value = behind != nullptr ? std::floor(100 * behind->load) : 100;
        check.text = fmt::format("{:g}%", *check.value);
        check.passed = *check.value >= check.limit.value_or(0);
    }
    return check;
}

} // namespace

const Sample* Outcome::fellBehind() const {
    int running = 0;
    for (auto sample = samples.begin(); sample != samples.end(); ++sample) {
        const bool behind = (sample->heard && sample->pulse.unprotectedSeconds > behindS) ||
                            sample->readMs > 1000 * behindS || sample->readFailed ||
                            sample->testDataLagS > behindS;
        running = behind && (running > 0 || sample->load > 0) ? running + 1 : 0;
        if (running == behindSamples) {
            return &*(sample - (behindSamples - 1));
        }
    }
    return nullptr;
}

std::vector<Check> Outcome::checks() const {
    const auto lost = std::views::values(lostS);
    std::optional<double> last;
    for (const Casualty& casualty : casualties) {
        last = std::max(last, std::optional(casualty.lostS));
    }
    std::optional<double> notice;
    std::optional<double> heal;
    std::optional<double> takeover;
    std::optional<double> replica;
    for (const Incident& incident : incidents) {
        takeover = std::max(takeover, incident.takeoverS);
        replica = std::max(replica, incident.replicaS);
        notice = std::max(notice, incident.missed ? never : incident.noticeS);
        heal = std::max(heal, std::optional(incident.healS.value_or(never)));
    }
    // A read that failed is one that took for ever.
    const std::size_t reads = readMs.size() + failedReads;
    const std::size_t rank = (reads * 95 + 99) / 100;
    const std::optional<double> read =
        reads == 0 ? std::nullopt : std::optional(rank <= readMs.size() ? readMs[rank - 1] : never);
    const Limits& limits = scenario.limits;
    std::vector<Check> checks{
        atMost("footage_lost_s", "Footage lost", std::accumulate(lost.begin(), lost.end(), 0.0),
               limits.footageLostS, "s", ""),
        atMost("last_seconds_s", "Most lost at a hit", last, limits.lastSecondsS, "s", "no hit"),
        atMost("notice_s", "Time to notice", notice, limits.noticeS, "s", "no fault"),
        atMost("heal_s", "Time to heal", heal, limits.healS, "s", "no harm"),
        atMost("read_ms", "Retrieval, 19 times in 20", read, limits.readMs, "ms", "no reads"),
        loadCheck(*this)};
    if (lockedLostS) {
        checks.push_back(atMost("locked_lost_s", "Locked footage lost", lockedLostS,
                                limits.lockedLostS, "s", ""));
    }
    if (scenario.replicasNeeded() > 0 && !live) {
        checks.push_back(atMost("takeover_s", "Time to take over", takeover, limits.takeoverS, "s",
                                "no leader lost"));
        checks.push_back(atMost("replica_s", "Time to replace replicas", replica, limits.replicaS,
                                "s", "none lost"));
    }
    return checks;
}

bool Outcome::passed() const {
    return std::ranges::all_of(checks(), &Check::passed);
}

} // namespace centipede::stress
