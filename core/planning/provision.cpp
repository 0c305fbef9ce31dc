#include "core/planning/provision.hpp"

#include "core/base/text.hpp"
#include "core/planning/adaptive.hpp"

#include <algorithm>
#include <queue>

namespace centipede {
namespace {

constexpr std::size_t usualHolders = 12;

/// A third of the holders may be lost, and at least one where there are two.
Code codeWithHolders(std::size_t n) {
    return {.n = n, .k = n - (n + 1) / 3};
}

Status checkFits(Code code, std::size_t others, std::size_t holding) {
    if (!code.isValid()) {
        return fail(Fault::BadInput, "the code {},{} is impossible", code.n, code.k);
    }
    if (code.n > others) {
        return fail(Fault::BadInput,
                    "the code {} needs {} cameras, since none holds its own shards, but the "
                    "fleet has {}. Add cameras, or use a code such as {}",
                    formatCode(code), code.n + 1, holding, formatCode(usualCodeFor(others)));
    }
    return {};
}

Result<Code> chooseCode(const Fleet& fleet, const PlanRequest& request) {
    if (fleet.size() < 2) {
        return fail(Fault::BadInput,
                    "the fleet has {}, but cameras keep each other's footage: it needs at least 2",
                    countOf(fleet.size(), "camera"));
    }
    const auto first = std::ranges::find(fleet, false, &Camera::storageOnly);
    if (first == fleet.end()) {
        return fail(Fault::BadInput, "every node in the fleet only stores: it needs a camera");
    }
    const auto holding = static_cast<std::size_t>(std::ranges::count(fleet, true, &Camera::holds));
    if (holding < 2) {
        return fail(Fault::BadInput, "{} can hold footage, and it takes at least 2",
                    countOf(holding, "node"));
    }
    const std::size_t others = countChoices(fleet);
    const std::size_t given = first->givenHolders.size();
    if (request.strategy == Strategy::Given && given == 0) {
        return fail(Fault::BadInput, "the strategy \"given\" needs a holders column, with each "
                                     "camera's holders' ids separated by spaces");
    }
    if (request.adaptive && (others < 2 || request.strategy == Strategy::Given)) {
        return fail(Fault::BadInput, "the code auto {}",
                    others < 2 ? "needs 3 nodes, so that every camera has a holder to spare"
                               : "chooses the holders too, so the strategy cannot be \"given\"");
    }
    const Code usual =
        request.strategy == Strategy::Given ? codeWithHolders(given) : usualCodeFor(others);
    const Code code = request.adaptive ? usual : request.code.value_or(usual);
    CENTIPEDE_CHECK(checkFits(code, others, holding));
    for (const Camera& camera : fleet) {
        if (const Status fits = camera.code && !camera.storageOnly
                                    ? checkFits(*camera.code, others, holding)
                                    : Status();
            !fits) {
            return fail(Fault::BadInput, "camera {}: {}", quote(camera.id.text()),
                        fits.error().message);
        }
    }
    return code;
}

/// A given schedule shows that its busiest node has that much room, unless the request says not.
Result<std::size_t> busiestGivenLoad(const Fleet& fleet, const PlanRequest& request, Code code) {
    CENTIPEDE_TRY(const Schedule schedule, readGivenSchedule(fleet, code));
    std::vector<std::size_t> load(fleet.size());
    for (const Placement& placement : schedule) {
        for (const std::size_t holder : placement.holders) {
            ++load[holder];
        }
    }
    const auto busiest = std::ranges::max_element(load);
    if (request.slots && *busiest > *request.slots) {
        return fail(Fault::BadInput,
                    "the storage limit fails: the given schedule puts {} cameras' shards on {}, "
                    "which has {}. Allow {} slots",
                    *busiest,
                    quote(fleet[static_cast<std::size_t>(busiest - load.begin())].id.text()),
                    countOf(*request.slots, "slot"), *busiest);
    }
    return *busiest;
}

Status checkRequest(const PlanRequest& request) {
    const auto isWithin = [](double value, double most) { return value >= 0.001 && value <= most; };
    if (request.keepDays && !isWithin(*request.keepDays, maxKeepDays)) {
        return fail(Fault::BadInput, "footage can be kept for 0.001 to {} days", maxKeepDays);
    }
    if (request.maxDelayMs && !isWithin(*request.maxDelayMs, 1e7)) {
        return fail(Fault::BadInput, "the delay limit must be from 0.001 to 10,000,000 ms");
    }
    const Assumptions& assumed = request.assumed;
    for (const auto& amount :
         {assumed.storageBytes, assumed.bitsPerSecond, assumed.linkBitsPerSecond}) {
        if (amount && !isPlausibleAmount(*amount)) {
            return fail(Fault::BadInput, "an assumed storage or rate of {} is impossible", *amount);
        }
    }
    return {};
}

/// No node has a use for more slots than there are other cameras.
std::size_t usableSlots(const Fleet& fleet, std::size_t recording, std::size_t node, double slots) {
    const std::size_t others = recording - (fleet[node].storageOnly ? 0 : 1);
    return static_cast<std::size_t>(std::min(slots, static_cast<double>(others)));
}

/// The same number of slots in all among the cameras, in proportion to storage, so that every
/// holder keeps about as many days.
void shareByStorage(const Fleet& fleet, const Stated& storage, std::vector<std::size_t>& slots) {
    // Each next slot goes to the node that would then have the most room in each.
    std::priority_queue<std::pair<double, std::size_t>> offers;
    std::size_t left = 0;
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        if (!fleet[node].storageOnly && fleet[node].holds) {
            left += std::exchange(slots[node], 0);
            offers.emplace(storage[node], node);
        }
    }
    for (; left > 0; --left) {
        const std::size_t node = offers.top().second;
        offers.pop();
        if (++slots[node] < fleet.size() - 1) {
            offers.emplace(storage[node] / static_cast<double>(slots[node] + 1), node);
        }
    }
}

/// A node that only stores adds slots of the size that the cameras' have on average.
void giveStorageNodesTheirSlots(const Fleet& fleet, const Stated& storage,
                                std::vector<std::size_t>& slots) {
    double bytes = 0;
    double count = 0;
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        bytes += fleet[node].storageOnly || !fleet[node].holds ? 0 : storage[node];
        count += fleet[node].storageOnly ? 0 : static_cast<double>(slots[node]);
    }
    const std::size_t recording = countRecording(fleet);
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        if (fleet[node].storageOnly && fleet[node].holds && bytes > 0) {
            slots[node] = usableSlots(fleet, recording, node, storage[node] * count / bytes + 1e-9);
        }
    }
}

/// As many of the smallest camera's shards as fit for that long. `Limits` weighs the larger ones.
std::vector<std::size_t> slotsForDays(const Fleet& fleet, const Equipment& equipment,
                                      std::span<const Code> codes, double days) {
    double smallest = std::numeric_limits<double>::infinity();
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        const double shard = shardBytes(equipment.bitsPerSecond[camera], codes[camera]);
        smallest = shard > 0 ? std::min(smallest, shard) : smallest;
    }
    const double block = smallest * days * secondsPerDay / plannedPartSeconds;
    const std::size_t recording = countRecording(fleet);
    std::vector<std::size_t> slots;
    for (std::size_t node = 0; node < fleet.size(); ++node) {
        slots.push_back(usableSlots(fleet, recording, node, equipment.storageBytes[node] / block));
    }
    return slots;
}

} // namespace

std::size_t countChoices(const Fleet& fleet) {
    const auto holding = static_cast<std::size_t>(std::ranges::count(fleet, true, &Camera::holds));
    const bool anyOwnsAndHolds = std::ranges::any_of(fleet, [](const Camera& camera) {
        return !camera.storageOnly && (camera.holds || !camera.host.text().empty());
    });
    return holding - (anyOwnsAndHolds && holding > 0 ? 1 : 0);
}

Code usualCodeFor(std::size_t others) {
    return codeWithHolders(std::min(usualHolders, others));
}

std::optional<Code> siteCodeOf(const Fleet& fleet, const PlanRequest& request) {
    const Result<Code> code = chooseCode(fleet, request);
    return code && !request.adaptive ? std::optional(*code) : request.code;
}

std::vector<Code> codesFor(const Fleet& fleet, const PlanRequest& request, Code siteCode) {
    std::vector<Code> codes = request.adaptive
                                  ? adaptCodes(fleet, equipmentOf(fleet, request.assumed), siteCode)
                                  : std::vector(fleet.size(), siteCode);
    for (std::size_t camera = 0; camera < fleet.size(); ++camera) {
        codes[camera] =
            fleet[camera].storageOnly ? Code{} : fleet[camera].code.value_or(codes[camera]);
    }
    return codes;
}

Result<Schedule> readGivenSchedule(const Fleet& fleet, Code siteCode) {
    const std::map<CameraId, std::size_t> indexOf = indexById(fleet);
    Schedule schedule;
    for (const Camera& camera : fleet) {
        if (camera.storageOnly) {
            schedule.emplace_back();
            continue;
        }
        const std::string who = quote(camera.id.text());
        const Code code = camera.code.value_or(siteCode);
        if (camera.givenHolders.size() != code.n) {
            return fail(Fault::BadInput, "camera {} lists {}, but the code {} needs {}", who,
                        countOf(camera.givenHolders.size(), "holder"), formatCode(code), code.n);
        }
        Placement placement{.code = code, .holders = {}};
        for (const CameraId& holder : camera.givenHolders) {
            const auto found = indexOf.find(holder);
            if (found == indexOf.end()) {
                return fail(Fault::BadInput, "camera {} lists the holder {}, which is not a camera",
                            who, quote(holder.text()));
            }
            if (holder == camera.id || std::ranges::contains(placement.holders, found->second)) {
                return fail(Fault::BadInput, "camera {} lists {} as a holder", who,
                            holder == camera.id ? "itself" : quote(holder.text()) + " twice");
            }
            placement.holders.push_back(found->second);
        }
        schedule.push_back(std::move(placement));
    }
    return schedule;
}

Result<Provision> provisionFor(const Fleet& fleet, const PlanRequest& request) {
    CENTIPEDE_CHECK(checkFleet(fleet));
    CENTIPEDE_CHECK(checkRequest(request));
    CENTIPEDE_TRY(const Code code, chooseCode(fleet, request));
    const std::vector<Code> codes = codesFor(fleet, request, code);
    std::size_t shards = 0;
    for (const Code each : codes) {
        shards += each.n;
    }
    // Of a camera, on average.
    const std::size_t n = (shards + countRecording(fleet) - 1) / countRecording(fleet);
    std::size_t slots = std::min(request.slots.value_or((n * 5 + 3) / 4), fleet.size() - 1);
    if (slots < n && countRecording(fleet) == fleet.size()) {
        return fail(Fault::BadInput,
                    "the storage limit fails: each camera makes {0} shards, so each node needs at "
                    "least {0} slots, not {1}. Allow more slots, or use a code with fewer holders",
                    n, slots);
    }
    if (request.strategy == Strategy::Given) {
        CENTIPEDE_TRY(const std::size_t busiest, busiestGivenLoad(fleet, request, code));
        return Provision{.code = code,
                         .slots = std::vector(fleet.size(), std::max(slots, busiest)),
                         .codes = codes};
    }
    const Equipment equipment = equipmentOf(fleet, request.assumed);
    Provision provision{.code = code, .slots = std::vector(fleet.size(), slots), .codes = codes};
    const auto holding = static_cast<std::size_t>(std::ranges::count(fleet, true, &Camera::holds));
    if (holding < fleet.size()) {
        // The rest take up the slack, whatever their role.
        const std::size_t each =
            std::max(n, (slots * countRecording(fleet) + holding - 1) / holding);
        for (std::size_t node = 0; node < fleet.size(); ++node) {
            provision.slots[node] = fleet[node].holds ? std::min(each, fleet.size() - 1) : 0;
        }
    }
    if (!request.slots) {
        shareByStorage(fleet, equipment.storageBytes, provision.slots);
    }
    giveStorageNodesTheirSlots(fleet, equipment.storageBytes, provision.slots);
    if (request.keepDays) {
        const std::vector fitting = slotsForDays(fleet, equipment, codes, *request.keepDays);
        for (std::size_t node = 0; node < fleet.size(); ++node) {
            provision.slots[node] =
                request.slots ? std::min(provision.slots[node], fitting[node]) : fitting[node];
        }
    }
    return provision;
}

} // namespace centipede
