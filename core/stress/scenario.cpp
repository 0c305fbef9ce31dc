#include "core/stress/scenario.hpp"

#include "core/base/text.hpp"
#include "core/live/wording.hpp"

namespace centipede::stress {
namespace {

constexpr auto placeNames =
    std::to_array<std::string_view>({"centre", "north", "east", "south", "west", "weakest"});

constexpr auto settings = std::to_array<Field>({
    {"name", "Name", ""},
    {"description", "Description", ""},
    {"seed", "Seed", "Fixes every random choice"},
    {"replace_after_s", "Replace after, s", "How long a holder may be away"},
    {"most_cameras", "Most cameras", "Of a larger fleet, drawn at random"},
    {"archives", "Archives", "Far from the site, from 0 to 4"},
    {"replicas", "Catalog replicas", "0, 3, 5 or 7"},
});

constexpr auto limits = std::to_array<Field>({
    {"footage_lost_s", "Footage lost, s", "No limit"},
    {"last_seconds_s", "Lost at a hit, s", "No limit"},
    {"notice_s", "To notice, s", "No limit"},
    {"heal_s", "To heal, s", "No limit"},
    {"read_ms", "Retrieval, ms", "No limit"},
    {"load_percent", "Load borne, %", "No limit"},
    {"locked_lost_s", "Locked lost, s", "No limit"},
    {"takeover_s", "To take over, s", "No limit"},
    {"replica_s", "New replica, s", "No limit"},
});
constexpr std::array limitMembers{
    &Limits::footageLostS, &Limits::lastSecondsS, &Limits::noticeS,
    &Limits::healS,        &Limits::readMs,       &Limits::loadPercent,
    &Limits::lockedLostS,  &Limits::takeoverS,    &Limits::replicaS};

Result<double> numberIn(std::string_view key, std::string_view text, double least, double most,
                        bool whole = false) {
    const std::optional<double> number = parseNumber(trim(text));
    if (!number || *number < least || *number > most || (whole && *number != std::floor(*number))) {
        return fail(Fault::BadInput, "{} must be a {}number from {} to {}, and not {}", key,
                    whole ? "whole " : "", least, most, quote(text));
    }
    return *number;
}

Result<Place> placeIn(std::string_view key, std::string_view text) {
    const std::string word = lowerAscii(trim(text));
    const auto* const named = std::ranges::find(placeNames, word == "center" ? "centre" : word);
    if (named != placeNames.end()) {
        return Place{.kind = static_cast<Place::Kind>(named - placeNames.begin())};
    }
    const Result<GeoPoint> exact = parsePosition(text);
    if (!exact) {
        return fail(Fault::BadInput,
                    "{} must be centre, north, east, south, west, weakest or LAT,LON, and not {}",
                    key, quote(text));
    }
    return Place{.kind = Place::Kind::Exact, .exact = *exact};
}

std::string placeText(const Place& place) {
    return place.kind == Place::Kind::Exact
               ? fmt::format("{}, {}", place.exact.lat, place.exact.lon)
               : std::string(placeNames.at(std::to_underlying(place.kind)));
}

std::string placeInWords(const Place& place) {
    if (place.kind == Place::Kind::Exact) {
        return placeText(place);
    }
    return "the " + placeText(place) + (place.kind == Place::Kind::Weakest ? " spot" : "");
}

Status setRadius(Step& step, std::string_view typed) {
    std::string_view text = trim(typed);
    const bool share = text.ends_with('%');
    const double unit = text.ends_with("km") ? 1000 : 1;
    text = text.substr(0, text.find_last_not_of("%km") + 1);
    const Result<double> amount = numberIn("radius", text, 0.001, share ? 1000 : 2e7 / unit);
    if (!amount) {
        return fail(Fault::BadInput,
                    "radius must be like 500 m or 2 km, or a share of the safe radius like 80%, "
                    "and not {}",
                    quote(typed));
    }
    step.radius = *amount * unit;
    step.radiusIsShare = share;
    return {};
}

Status setText(std::string& target, std::string_view key, std::string_view text,
               std::size_t longest) {
    if (text.size() > longest || hasControlCharacters(text) || findInvalidUtf8(text)) {
        return fail(Fault::BadInput, "{} must be one line of plain text, of up to {} bytes", key,
                    longest);
    }
    target = trim(text);
    return {};
}

template <class Value>
auto into(Value& target) {
    return [&target](auto taken) { target = static_cast<Value>(taken); };
}

} // namespace

double Scenario::length() const {
    return steps.empty() ? 0 : std::ranges::max(steps, {}, &Step::end).end();
}

std::size_t Scenario::replicasNeeded() const {
    const bool needed = std::ranges::any_of(steps, [](const Step& step) {
        return step.kind == Step::Kind::LeaderLoss || step.kind == Step::Kind::ReplicaLoss;
    });
    return replicas == 0 && needed ? 3 : replicas;
}

std::span<const StepKind> stepKinds() {
    constexpr Field at{"at_s", "Starts at, s", ""};
    constexpr Field length{"for_s", "Lasts, s", ""};
    constexpr Field place{"place", "Place", "centre, north, weakest or LAT,LON"};
    constexpr Field radius{"radius", "Radius", "500 m, or 80% of the safe radius"};
    constexpr Field nodes{"nodes", "Nodes", "A number, or spare"};
    constexpr Field peak{"mbit", "Peak, Mbit/s", ""};
    static const std::vector<StepKind> kinds{
        {"attack", "Attack", {at, place, radius}},
        {"moving-attack",
         "Moving attack",
         {at, length, place, {"to", "Moves to", place.hint}, radius}},
        {"failures", "Random failures", {at, length, nodes}},
        {"partition", "Partition", {at, length, place, radius}},
        {"slow-links",
         "Slow links",
         {at, length, nodes, {"delay_ms", "Delay, ms", ""}, {"mbit", "Rate, Mbit/s", ""}}},
        {"corruption", "Corrupt holders", {at, nodes}},
        {"lies", "Lying holders", {at, length, nodes}},
        {"full-disks", "Full disks", {at, length, nodes}},
        {"coordinator-loss", "Loss of the coordinator", {at, length}},
        {"flaky-links", "Flaky links", {at, length, nodes, {"up_percent", "Time up, %", ""}}},
        {"patrol",
         "Patrol vehicle",
         {at,
          length,
          {"place", "Visits", place.hint},
          {"to", "From its base at", place.hint},
          {"round_s", "Each round, s", ""}}},
        {"lock", "Lock footage", {at, length, place, radius}},
        {"leader-loss", "Loss of the leader", {at, length}},
        {"replica-loss", "Loss of replicas", {at, nodes}},
        {"bitrate", "Rising bitrate", {at, length, peak}},
        {"readers", "Rising readers", {at, length, {"readers", "Peak readers", ""}}},
        {"test-data", "Rising test data", {at, length, nodes, peak}}};
    return kinds;
}

const StepKind& kindOf(const Step& step) {
    return stepKinds()[std::to_underlying(step.kind)];
}

Step usualStep(Step::Kind kind, double at) {
    Step step{.kind = kind, .at = at};
    step.length = std::ranges::contains(kindOf(step).fields, "for_s", &Field::key) ? 15 : 0;
    if (kind == Step::Kind::MovingAttack) {
        step.place.kind = Place::Kind::West;
        step.radius = 30;
    }
    if (kind == Step::Kind::Patrol) {
        step.place.kind = Place::Kind::North;
        step.length = 2 * step.roundS;
    }
    return step;
}

Status setField(Step& step, std::string_view key, std::string_view text) {
    if (!std::ranges::contains(kindOf(step).fields, key, &Field::key)) {
        std::string keys;
        for (const Field& field : kindOf(step).fields) {
            keys += fmt::format("{}{}", keys.empty() ? "" : ", ", field.key);
        }
        return fail(Fault::BadInput, "a step of the kind {} has no {}. It has {}", kindOf(step).key,
                    quote(key), keys);
    }
    if (key == "at_s" || key == "for_s") {
        return numberIn(key, text, key == "at_s" ? 0 : 1, longestScenarioS)
            .transform(into(key == "at_s" ? step.at : step.length));
    }
    if (key == "place" || key == "to") {
        return placeIn(key, text).transform(into(key == "to" ? step.towards : step.place));
    }
    if (key == "radius") {
        return setRadius(step, text);
    }
    if (key == "nodes" && lowerAscii(trim(text)) == "spare") {
        step.nodes.reset();
        return {};
    }
    if (key == "nodes") {
        return numberIn(key, text, 1, 2000, true).transform([&](double count) {
            step.nodes = static_cast<std::size_t>(count);
        });
    }
    if (key == "up_percent" || key == "round_s") {
        return key == "round_s"
                   ? numberIn(key, text, 10, longestScenarioS).transform(into(step.roundS))
                   : numberIn(key, text, 1, 99).transform(into(step.upPercent));
    }
    if (key == "readers") {
        return numberIn(key, text, 1, 200, true).transform(into(step.readers));
    }
    return key == "mbit" ? numberIn(key, text, 0.1, 100).transform(into(step.megabits))
                         : numberIn(key, text, 0, 2000).transform(into(step.delayMs));
}

std::string fieldText(const Step& step, std::string_view key) {
    if (key == "place" || key == "to") {
        return placeText(key == "to" ? step.towards : step.place);
    }
    if (key == "radius") {
        return fmt::format("{}{}", step.radius, step.radiusIsShare ? "%" : " m");
    }
    if (key == "nodes") {
        return step.nodes ? std::to_string(*step.nodes) : "spare";
    }
    const std::map<std::string_view, double> numbers{
        {"at_s", step.at},
        {"for_s", step.length},
        {"delay_ms", step.delayMs},
        {"mbit", step.megabits},
        {"up_percent", step.upPercent},
        {"round_s", step.roundS},
        {"readers", static_cast<double>(step.readers)}};
    return fmt::format("{}", numbers.at(key));
}

std::string describe(const Step& step) {
    const std::string disc = step.radiusIsShare
                                 ? fmt::format("{:g}% of the safe radius", step.radius)
                                 : formatDistance(step.radius);
    const std::string nodes =
        step.nodes ? countOf(*step.nodes, "node") : "as many nodes as the code can spare";
    const std::string place = placeInWords(step.place);
    const std::string span = fmt::format("{:g} s", step.length);
    const std::array sentences{
        fmt::format("Destroys everything around {}, out to {}.", place, disc),
        fmt::format("Moves from {} to {} over {}, and destroys everything out to {}.", place,
                    placeInWords(step.towards), span, disc),
        fmt::format("Destroys {}, at random, over {}.", nodes, span),
        fmt::format("Cuts off everything around {}, out to {}, for {}.", place, disc, span),
        fmt::format("Slows the links of {} to {:g} Mbit/s and {:g} ms, for {}.", nodes,
                    step.megabits, step.delayMs, span),
        fmt::format("Flips bits on the disks of {}.", nodes),
        fmt::format("Has {} serve forged shards, for {}.", nodes, span),
        fmt::format("Fills the disks of {}, for {}.", nodes, span),
        fmt::format("Stops the coordinator for {}.", span),
        fmt::format("Has each link of {} up only {:g}% of the time, for {}.", nodes, step.upPercent,
                    span),
        fmt::format("Sends a carrier from {} to {} and back every {:g} s, for {}.",
                    placeInWords(step.towards), place, step.roundS, span),
        fmt::format("Locks the next {} of footage around {}, out to {}.", span, place, disc),
        fmt::format("Stops the coordinator that leads for {}, and leaves the others.", span),
        fmt::format("Destroys {}.", step.nodes ? "the nodes of " + countOf(*step.nodes, "replica")
                                               : "as many replicas as a majority can spare"),
        fmt::format("Adds up to {:g} Mbit/s to every camera, rising over {}.", step.megabits, span),
        fmt::format("Plays footage to up to {}, rising over {}.", countOf(step.readers, "reader"),
                    span),
        fmt::format("Sends marked test data to {}, rising to {:g} Mbit/s each over {}.", nodes,
                    step.megabits, span)};
    return sentences.at(std::to_underlying(step.kind));
}

std::span<const Field> settingFields() {
    return settings;
}

std::span<const Field> limitFields() {
    return limits;
}

Status setField(Scenario& scenario, std::string_view key, std::string_view text) {
    if (key == "name" || key == "description") {
        return key == "name" ? setText(scenario.name, key, text, 100)
                             : setText(scenario.description, key, text, 1000);
    }
    if (key == "seed") {
        return numberIn(key, text, 0, 1e15, true).transform(into(scenario.seed));
    }
    if (key == "replace_after_s") {
        return numberIn(key, text, 5, 3600).transform(into(scenario.replaceAfterS));
    }
    if (key == "most_cameras") {
        return numberIn(key, text, 2, 2000, true).transform(into(scenario.mostCameras));
    }
    if (key == "archives") {
        return numberIn(key, text, 0, 4, true).transform(into(scenario.archives));
    }
    if (key == "replicas") {
        const double count = parseNumber(trim(text)).value_or(-1);
        if (!std::ranges::contains(std::array{0.0, 3.0, 5.0, 7.0}, count)) {
            return fail(Fault::BadInput, "replicas must be 0, 3, 5 or 7, and not {}", quote(text));
        }
        scenario.replicas = static_cast<std::size_t>(count);
        return {};
    }
    const auto* const limit = std::ranges::find(limits, key, &Field::key);
    if (limit == limits.end()) {
        return fail(Fault::BadInput, "a scenario has no setting or limit called {}", quote(key));
    }
    std::optional<double>& value =
        scenario.limits.*limitMembers.at(static_cast<std::size_t>(limit - limits.begin()));
    if (trim(text).empty()) {
        value.reset();
        return {};
    }
    return numberIn(key, text, 0, key == "load_percent" ? 100 : 1e6).transform(into(value));
}

std::string fieldText(const Scenario& scenario, std::string_view key) {
    if (key == "name" || key == "description") {
        return key == "name" ? scenario.name : scenario.description;
    }
    if (key == "seed" || key == "most_cameras") {
        return std::to_string(key == "seed" ? scenario.seed : scenario.mostCameras);
    }
    if (key == "replace_after_s") {
        return fmt::format("{}", scenario.replaceAfterS);
    }
    if (key == "archives" || key == "replicas") {
        return std::to_string(key == "archives" ? scenario.archives : scenario.replicas);
    }
    const auto at = std::ranges::find(limits, key, &Field::key) - limits.begin();
    const std::optional<double>& value =
        scenario.limits.*limitMembers.at(static_cast<std::size_t>(at));
    return value ? fmt::format("{}", *value) : "";
}

Status checkScenario(const Scenario& scenario) {
    if (scenario.steps.empty() || scenario.steps.size() > maxSteps) {
        return fail(Fault::BadInput, "a scenario has from 1 to {} steps", maxSteps);
    }
    if (std::ranges::count(scenario.steps, Step::Kind::Patrol, &Step::kind) > mostPatrols) {
        return fail(Fault::BadInput, "a scenario has at most {} patrols", mostPatrols);
    }
    if (scenario.length() > longestScenarioS) {
        return fail(Fault::BadInput, "a scenario lasts at most {} s", longestScenarioS);
    }
    return {};
}

} // namespace centipede::stress
