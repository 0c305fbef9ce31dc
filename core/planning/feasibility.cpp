#include "core/planning/feasibility.hpp"

#include "core/base/text.hpp"
#include "core/planning/capacity.hpp"
#include "core/planning/moves.hpp"
#include "core/planning/strategies.hpp"

#include <algorithm>
#include <numeric>

namespace centipede {
namespace {

/// Draws for each node that overruns, before the search looks at who does again.
constexpr std::size_t drawsPerRound = 200;
/// It gives up after this many rounds that have not taken a hundredth off the overrun.
constexpr std::size_t idleRounds = 25;
constexpr int mostSuggestionsTried = 80;

double overrunAt(const Draft& draft, std::size_t node) {
    return draft.bytesOverrun(node) + draft.delayOverrun(node);
}

void relieve(Draft& draft, std::size_t node, SeededRandom& random) {
    for (std::size_t draw = 0; draw < drawsPerRound && overrunAt(draft, node) > 0; ++draw) {
        const std::span<const std::size_t> tenants = draft.ownersOf(node);
        const bool tooFull = draft.bytesOverrun(node) > 0;
        const Move move =
            drawMove(draft, tooFull ? tenants[random.below(tenants.size())] : node, random);
        // A move that only passes the overrun on lets it reach a node that can shed it.
        if (draft.overrunChange(move) <= 0 && (!tooFull || move.changes[0].from == node)) {
            applyMove(draft, move);
        }
    }
}

/// Sums that rule a request out with no search.
bool isHopeless(const Limits& limits) {
    std::size_t shards = 0;
    double spareBytes = 0;
    for (std::size_t node = 0; node < limits.codes.size(); ++node) {
        const auto n = static_cast<std::int64_t>(limits.codes[node].n);
        shards += limits.codes[node].n;
        if (limits.limitsBytes()) {
            spareBytes +=
                static_cast<double>(limits.capacityBytes[node] - n * limits.blockOf(node));
        }
        if (limits.limitsDelay() && n * limits.leastDelayNs(node) > limits.maxDelayNs) {
            return true;
        }
    }
    return spareBytes < 0 || std::reduce(limits.slots.begin(), limits.slots.end()) < shards;
}

Result<std::optional<Draft>> searchForDraft(const Fleet& fleet, const PlanRequest& request,
                                            const Progress& progress) {
    CENTIPEDE_TRY(const Provision provision, provisionFor(fleet, request));
    Limits limits = limitsFor(fleet, request, provision);
    if (isHopeless(limits)) {
        return std::nullopt;
    }
    // Filled by the slots alone, which is quick however tight the other limits are.
    Draft loose =
        emptyDraft(fleet, {.codes = limits.codes, .slots = limits.slots, .hosts = limits.hosts});
    if (const Status placed = placeAsInPaper(loose, fleet, Strategy::Random, 1, progress);
        !placed) {
        CENTIPEDE_CHECK(placed.error().fault == Fault::Cancelled ? placed : Status());
        return std::nullopt;
    }
    Draft draft({loose.points().begin(), loose.points().end()}, std::move(limits));
    for (std::size_t owner = 0; owner < fleet.size(); ++owner) {
        for (const std::size_t holder : loose.holdersOf(owner)) {
            draft.add(owner, holder);
        }
    }
    CENTIPEDE_TRY(const bool met, meetLimits(draft, progress));
    return met ? std::optional(std::move(draft)) : std::nullopt;
}

/// To two digits, away from where it was.
double nextRound(double value, double factor) {
    const double moved = value * factor;
    const double unit = std::pow(10, std::floor(std::log10(moved)) - 1);
    const double digits = factor < 1 ? std::floor(moved / unit) : std::ceil(moved / unit);
    return parseNumber(fmt::format("{:.2g}", digits * unit)).value_or(moved);
}

/// Eases one of the request's limits by that factor, again and again, until a draft is found.
Result<std::optional<double>> ease(const Fleet& fleet, PlanRequest request,
                                   std::optional<double> PlanRequest::* limit, double from,
                                   double factor, const Progress& progress) {
    request.*limit = from / factor;
    for (int tried = 0; tried < mostSuggestionsTried; ++tried) {
        request.*limit = nextRound(*(request.*limit), tried < 20 ? factor : std::pow(factor, 5));
        const auto found = searchForDraft(fleet, request, progress);
        if (!found && found.error().fault == Fault::Cancelled) {
            return std::unexpected(found.error());
        }
        if (found && *found) {
            return request.*limit;
        }
    }
    return std::nullopt;
}

Error explainStorage(const Fleet& fleet, const PlanRequest& request, const Limits& limits,
                     const Progress& progress) {
    const std::string remedy = "allow more slots, or use a code with fewer holders";
    if (!request.keepDays) {
        return {Fault::BadInput, "the storage limit fails: the nodes have too few slots between "
                                 "them. Add storage, " +
                                     remedy};
    }
    double needed = 0;
    for (std::size_t owner = 0; owner < fleet.size(); ++owner) {
        needed +=
            static_cast<double>(limits.codes[owner].n) * static_cast<double>(limits.blockOf(owner));
    }
    const double there = limits.meanCapacityBytes * static_cast<double>(fleet.size());
    const auto days = ease(fleet, request, &PlanRequest::keepDays,
                           *request.keepDays * std::min(1.0, there / needed), 0.97, progress);
    if (!days) {
        return days.error();
    }
    return {
        Fault::BadInput,
        fmt::format("the storage limit fails: {} days of shards take {}, and the nodes have "
                    "{}{}. {}",
                    *request.keepDays, formatBytes(needed), formatBytes(there),
                    needed > there ? "" : ", but not where they fit",
                    *days ? fmt::format("Keep {} days, add storage, or lower the bitrates", **days)
                          : "Add storage, " + remedy)};
}

Error explainDelay(const Fleet& fleet, const PlanRequest& request, const Limits& limits,
                   const Progress& progress) {
    const auto leastMs = [&](std::size_t owner) {
        return static_cast<double>(limits.codes[owner].n) *
               static_cast<double>(limits.leastDelayNs(owner)) / 1e6;
    };
    std::size_t slowest = 0;
    for (std::size_t owner = 0; owner < fleet.size(); ++owner) {
        slowest = leastMs(owner) > leastMs(slowest) ? owner : slowest;
    }
    const auto delay = ease(fleet, request, &PlanRequest::maxDelayMs,
                            std::max(*request.maxDelayMs, leastMs(slowest)), 1.03, progress);
    if (!delay) {
        return delay.error();
    }
    const std::string cause =
        leastMs(slowest) > *request.maxDelayMs
            ? fmt::format("camera {} needs at least {:.4g} ms to send a part over its link of {}",
                          quote(fleet[slowest].id.text()), leastMs(slowest),
                          formatRate(limits.linkBitsPerSecond[slowest]))
            : "too few nodes with fast links have room";
    return {Fault::BadInput,
            fmt::format("the delay limit of {} ms fails: {}. {}, or use faster links or lower "
                        "bitrates",
                        *request.maxDelayMs, cause,
                        *delay ? fmt::format("Allow {} ms", **delay) : "Lift the limit")};
}

} // namespace

bool isWithinLimits(const Draft& draft) {
    for (std::size_t node = 0; node < draft.size(); ++node) {
        if (overrunAt(draft, node) > 0) {
            return false;
        }
    }
    return true;
}

Result<bool> meetLimits(Draft& draft, const Progress& progress) {
    SeededRandom random(1);
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t idle = 0; idle < idleRounds; ++idle) {
        CENTIPEDE_CHECK(progress.step("Meeting the limits", idle, idleRounds));
        double overrun = 0;
        for (std::size_t node = 0; node < draft.size(); ++node) {
            overrun += overrunAt(draft, node);
            relieve(draft, node, random);
        }
        if (isWithinLimits(draft)) {
            return true;
        }
        if (overrun < 0.99 * least) {
            least = overrun;
            idle = 0;
        }
    }
    return false;
}

Result<Draft> feasibleDraft(const Fleet& fleet, const PlanRequest& request,
                            const Progress& progress) {
    CENTIPEDE_TRY(std::optional<Draft> found, searchForDraft(fleet, request, progress));
    if (found) {
        return *std::move(found);
    }
    CENTIPEDE_TRY(const Provision provision, provisionFor(fleet, request));
    const Limits limits = limitsFor(fleet, request, provision);
    PlanRequest unhurried = request;
    unhurried.maxDelayMs.reset();
    if (request.maxDelayMs) {
        CENTIPEDE_TRY(found, searchForDraft(fleet, unhurried, progress));
    }
    return std::unexpected(found ? explainDelay(fleet, request, limits, progress)
                                 : explainStorage(fleet, unhurried, limits, progress));
}

Status checkLimits(const Fleet& fleet, const PlanRequest& request, const Schedule& schedule) {
    const Capacity capacity = capacityOf(fleet, schedule, request.assumed);
    if (request.keepDays && capacity.daysKept() < *request.keepDays) {
        return fail(Fault::BadInput,
                    "the storage limit fails: with the given schedule, {} keeps only {}. Keep "
                    "fewer days, or let the planner choose the holders",
                    quote(fleet[capacity.fullest].id.text()),
                    formatSpan(capacity.daysKept() * secondsPerDay));
    }
    const double slowestMs = capacity.nodes[capacity.slowest].sendingMs;
    if (request.maxDelayMs && slowestMs > *request.maxDelayMs) {
        return fail(
            Fault::BadInput,
            "the delay limit of {} ms fails: with the given schedule, camera {} needs more. "
            "Allow {} ms, or let the planner choose the holders",
            *request.maxDelayMs, quote(fleet[capacity.slowest].id.text()), std::ceil(slowestMs));
    }
    return {};
}

} // namespace centipede
