#include "core/site/site_config.hpp"

#include "core/base/text.hpp"
#include "core/fleet/details.hpp"

#include <nlohmann/json.hpp>

namespace centipede {
namespace {

using Json = nlohmann::ordered_json;

constexpr int maxDepth = 16;

template <class T>
void putIfSet(Json& object, const char* key, const std::optional<T>& value) {
    if (value) {
        object[key] = *value;
    }
}

template <class T>
std::optional<T> getIfSet(const Json& object, const char* key) {
    return object.contains(key) ? std::optional(object.at(key).get<T>()) : std::nullopt;
}

Json toJson(const Camera& camera) {
    Json object{{"id", camera.id.text()},
                {"name", camera.name},
                {"lat", camera.position.lat},
                {"lon", camera.position.lon}};
    putIfSet(object, "storage_bytes", camera.storageBytes);
    putIfSet(object, "bits_per_second", camera.bitsPerSecond);
    putIfSet(object, "link_bits_per_second", camera.linkBitsPerSecond);
    putIfSet(object, "battery_s", camera.batterySeconds);
    if (camera.priority != Priority::Routine) {
        object["priority"] = nameOf(camera.priority);
    }
    if (!camera.stream.empty()) {
        object["stream"] = camera.stream;
    }
    if (camera.storageOnly) {
        object["role"] = "storage";
    }
    if (camera.post != Post::None) {
        object["post"] = camera.post == Post::Archive ? "archive" : "carrier";
    }
    for (const Field field : {Field::Circle, Field::ErasureCode}) {
        if (const std::string text = detailText(camera, field); !text.empty()) {
            object[nameOf(field)] = text;
        }
    }
    for (const CameraId& holder : camera.givenHolders) {
        object["holders"].push_back(holder.text());
    }
    return object;
}

Result<Camera> toCamera(const Json& object) {
    Camera camera;
    camera.id = CameraId(object.at("id").get<std::string>());
    camera.name = object.value("name", "");
    camera.position = {object.at("lat").get<double>(), object.at("lon").get<double>()};
    camera.storageBytes = getIfSet<double>(object, "storage_bytes");
    camera.bitsPerSecond = getIfSet<double>(object, "bits_per_second");
    camera.linkBitsPerSecond = getIfSet<double>(object, "link_bits_per_second");
    camera.batterySeconds = getIfSet<double>(object, "battery_s");
    for (const Field field :
         {Field::Priority, Field::Stream, Field::Role, Field::Circle, Field::ErasureCode}) {
        CENTIPEDE_CHECK(setDetail(camera, field, object.value(nameOf(field), "")));
    }
    if (object.contains("post")) {
        camera.post = object.at("post") == "archive" ? Post::Archive : Post::Carrier;
        camera.storageOnly = true;
        camera.holds = false;
    }
    for (const Json& holder : object.value("holders", Json::array())) {
        camera.givenHolders.emplace_back(holder.get<std::string>());
    }
    return camera;
}

Json toJson(const PlanRequest& plan) {
    Json object{{"strategy", nameOf(plan.strategy)}, {"seed", plan.seed}};
    if (!codeText(plan).empty()) {
        object["code"] = codeText(plan);
    }
    putIfSet(object, "slots", plan.slots);
    putIfSet(object, "days", plan.keepDays);
    putIfSet(object, "max_delay_ms", plan.maxDelayMs);
    putIfSet(object, "assumed_storage_bytes", plan.assumed.storageBytes);
    putIfSet(object, "assumed_bits_per_second", plan.assumed.bitsPerSecond);
    putIfSet(object, "assumed_link_bits_per_second", plan.assumed.linkBitsPerSecond);
    return object;
}

Result<PlanRequest> toPlanRequest(const Json& object) {
    PlanRequest plan;
    CENTIPEDE_TRY(plan.strategy, parseStrategy(object.at("strategy").get<std::string>()));
    CENTIPEDE_CHECK(setCode(plan, object.value("code", "")));
    plan.slots = getIfSet<std::size_t>(object, "slots");
    plan.seed = object.at("seed").get<std::uint64_t>();
    plan.keepDays = getIfSet<double>(object, "days");
    plan.maxDelayMs = getIfSet<double>(object, "max_delay_ms");
    plan.assumed = {getIfSet<double>(object, "assumed_storage_bytes"),
                    getIfSet<double>(object, "assumed_bits_per_second"),
                    getIfSet<double>(object, "assumed_link_bits_per_second")};
    return plan;
}

Json toJson(const SavedDrill& drill) {
    Json object{{"name", drill.name}, {"seed", drill.seed}, {"discs", Json::array()}};
    for (const Disc& disc : drill.discs) {
        Json each{{"lat", disc.centre.lat}, {"lon", disc.centre.lon}, {"radius_m", disc.radiusM}};
        putIfSet(each, "falloff_m", disc.falloffM);
        object["discs"].push_back(std::move(each));
    }
    return object;
}

SavedDrill toDrill(const Json& object) {
    SavedDrill drill{.name = object.at("name").get<std::string>(),
                     .seed = object.at("seed").get<std::uint64_t>()};
    for (const Json& disc : object.at("discs")) {
        drill.discs.push_back({{disc.at("lat").get<double>(), disc.at("lon").get<double>()},
                               disc.at("radius_m").get<double>(),
                               getIfSet<double>(disc, "falloff_m")});
    }
    return drill;
}

Json toJson(const Placement& placement, const Fleet& fleet) {
    Json object{{"n", placement.code.n}, {"k", placement.code.k}, {"holders", Json::array()}};
    if (placement.code.isLocal()) {
        object["locals"] = placement.code.locals;
    }
    if (placement.code.reserve > 0) {
        object["reserve"] = placement.code.reserve;
    }
    for (const std::size_t holder : placement.holders) {
        object["holders"].push_back(fleet[holder].id.text());
    }
    return object;
}

/// Empty unless some camera has a placement.
Result<Schedule> toSchedule(const Json& cameras, const Fleet& fleet) {
    const std::map<CameraId, std::size_t> indexOf = indexById(fleet);
    Schedule schedule;
    for (const Json& camera : cameras) {
        Placement& placement = schedule.emplace_back();
        if (!camera.contains("placement")) {
            continue;
        }
        for (const Json& holder : camera.at("placement").at("holders")) {
            // Someone may have taken a camera out by hand. The planner finds another holder.
            if (const auto found = indexOf.find(CameraId(holder.get<std::string>()));
                found != indexOf.end()) {
                placement.holders.push_back(found->second);
            }
        }
        placement.code = {
            camera.at("placement").value("n", camera.at("placement").at("holders").size()),
            camera.at("placement").at("k").get<std::size_t>(),
            camera.at("placement").value("locals", std::size_t{0}),
            camera.at("placement").value("reserve", std::size_t{0})};
        if (!placement.code.isValid() || placement.holders.size() > placement.code.n) {
            return fail(Fault::BadInput, "camera {} has the impossible code {},{}",
                        quote(fleet[schedule.size() - 1].id.text()), placement.code.n,
                        placement.code.k);
        }
    }
    const auto isPlaced = [](const Placement& placement) { return placement.code.n > 0; };
    return std::ranges::any_of(schedule, isPlaced) ? schedule : Schedule();
}

Status checkDrill(const SavedDrill& drill) {
    constexpr std::size_t longestName = 200;
    if (trim(drill.name).empty() || drill.name.size() > longestName ||
        hasControlCharacters(drill.name) || findInvalidUtf8(drill.name)) {
        return fail(Fault::BadInput, "a drill needs a name of plain text, of up to {} bytes",
                    longestName);
    }
    const auto isPossible = [](const Disc& disc) {
        return disc.centre.isValid() && disc.radiusM >= 0 && disc.radiusM <= maxRadiusM &&
               disc.falloffM.value_or(1) > 0;
    };
    if (drill.discs.empty() || drill.discs.size() > maxDiscsInAttack ||
        !std::ranges::all_of(drill.discs, isPossible)) {
        return fail(Fault::BadInput,
                    "the drill {} needs 1 to {} discs, each with a place on the globe and a radius",
                    quote(drill.name), maxDiscsInAttack);
    }
    return {};
}

Result<SiteConfig> toConfig(const Json& root) {
    if (const int version = root.at("version").get<int>(); version != siteVersion) {
        return fail(Fault::BadInput, "it has format version {}, and this program reads {}", version,
                    siteVersion);
    }
    SiteConfig config;
    config.name = root.at("name").get<std::string>();
    config.sample = root.value("sample", "");
    config.video = root.value("video", "");
    config.partLength = std::chrono::milliseconds(root.at("part_ms").get<int>());
    config.keepFor = std::chrono::seconds(root.at("keep_s").get<int>());
    CENTIPEDE_TRY(config.plan, toPlanRequest(root.at("plan")));
    for (const Json& camera : root.at("cameras")) {
        CENTIPEDE_TRY(config.fleet.emplace_back(), toCamera(camera));
    }
    CENTIPEDE_TRY(config.schedule, toSchedule(root.at("cameras"), config.fleet));
    for (const Json& drill : root.value("drills", Json::array())) {
        config.drills.push_back(toDrill(drill));
    }
    CENTIPEDE_TRY(config.circleLinks, parseCircleLinks(root.value("circle_links", "")));
    CENTIPEDE_CHECK(checkSiteConfig(config));
    return config;
}

} // namespace

Result<CircleLinks> parseCircleLinks(std::string_view text) {
    CircleLinks links;
    for (const std::string_view each : split(text, ";")) {
        const std::size_t equals = std::min(each.rfind('='), each.size());
        const std::string name(trim(each.substr(0, equals)));
        const auto figures = split(each.substr(std::min(equals + 1, each.size())), ",");
        const double ms = figures.empty() ? -1 : parseNumber(trim(figures[0])).value_or(-1);
        const double megabits = figures.size() < 2 ? 0 : parseNumber(trim(figures[1])).value_or(-1);
        if (!checkCameraId(CameraId(name)) || figures.size() > 2 || ms < 0 || ms > 2000 ||
            (megabits != 0 && (megabits < 0.1 || megabits > 1e6))) {
            return fail(Fault::BadInput,
                        "{} is not NAME=MS or NAME=MS,MBIT, with up to 2,000 ms and at least 0.1 "
                        "Mbit/s. For example, North=20,50",
                        quote(each));
        }
        links[name] = {Duration(std::llround(ms * 1000)), megabits * 1e6};
    }
    return links;
}

std::string formatCircleLinks(const CircleLinks& links) {
    std::string text;
    for (const auto& [name, link] : links) {
        text +=
            fmt::format("{}{}={:g}", text.empty() ? "" : "; ", name, 1000 * toSeconds(link.delay));
        text += link.bitsPerSecond > 0 ? fmt::format(",{:g}", link.bitsPerSecond / 1e6) : "";
    }
    return text;
}

Status addCircleLinks(SiteConfig& config, std::string_view text) {
    CENTIPEDE_TRY(const CircleLinks links, parseCircleLinks(text));
    for (const auto& [name, link] : links) {
        const auto isMeant = [&](const Camera& camera) {
            return name == "*" ? !camera.circle.empty() : camera.circle == name;
        };
        if (std::ranges::none_of(config.fleet, isMeant)) {
            return fail(
                Fault::BadInput,
                "no node is in {}. Name the circles in the list, or ask for a number of them",
                name == "*" ? "a delay circle" : "the delay circle " + quote(name));
        }
        config.circleLinks[name] = link;
    }
    return {};
}

Status checkSiteConfig(const SiteConfig& config) {
    if (config.partLength < shortestPart || config.partLength > longestPart) {
        return fail(Fault::BadInput, "a part must last from {} to {} ms", shortestPart / 1ms,
                    longestPart / 1ms);
    }
    if (config.keepFor < Duration::zero() || config.keepFor > longestKeep) {
        return fail(Fault::BadInput, "footage can be kept for 0 to {} days", longestKeep / 24h);
    }
    if (config.drills.size() > maxSavedDrills) {
        return fail(Fault::BadInput, "at most {} drills can be saved", maxSavedDrills);
    }
    for (const SavedDrill& drill : config.drills) {
        CENTIPEDE_CHECK(checkDrill(drill));
    }
    return checkFleet(config.fleet);
}

Status saveDrill(SiteConfig& config, SavedDrill drill) {
    CENTIPEDE_CHECK(checkDrill(drill));
    const auto same = std::ranges::find(config.drills, drill.name, &SavedDrill::name);
    if (same != config.drills.end()) {
        *same = std::move(drill);
    } else if (config.drills.size() < maxSavedDrills) {
        config.drills.push_back(std::move(drill));
    } else {
        return fail(Fault::BadInput, "at most {} drills can be saved", maxSavedDrills);
    }
    return {};
}

Result<std::string> formatSiteConfig(const SiteConfig& config) {
    Json root{{"version", siteVersion},
              {"name", config.name},
              {"sample", config.sample},
              {"video", config.video.native()},
              {"part_ms", config.partLength / 1ms},
              {"keep_s", config.keepFor / 1s},
              {"plan", toJson(config.plan)},
              {"cameras", Json::array()}};
    for (std::size_t i = 0; i < config.fleet.size(); ++i) {
        Json camera = toJson(config.fleet[i]);
        if (i < config.schedule.size() && config.schedule[i].code.n > 0) {
            camera["placement"] = toJson(config.schedule[i], config.fleet);
        }
        root["cameras"].push_back(std::move(camera));
    }
    for (const SavedDrill& drill : config.drills) {
        root["drills"].push_back(toJson(drill));
    }
    if (!config.circleLinks.empty()) {
        root["circle_links"] = formatCircleLinks(config.circleLinks);
    }
    try {
        return root.dump(1) + '\n';
    } catch (const Json::type_error&) {
        return fail(Fault::BadInput, "the site's name and the video's path must be UTF-8");
    }
}

Result<SiteConfig> parseSiteConfig(std::string_view text) {
    try {
        // Anything nested deeper than a site file ever is gets dropped, and then missed.
        return toConfig(Json::parse(
            text, [](int depth, Json::parse_event_t, const Json&) { return depth < maxDepth; }));
    } catch (const Json::parse_error& error) {
        // The parser's own words quote the file, which may hold passwords.
        return fail(Fault::BadInput, "it is cut short or damaged at byte {}", error.byte);
    } catch (const Json::exception& error) {
        const std::string_view what = error.what();
        return fail(Fault::BadInput, "{}", what.substr(what.find(' ') + 1));
    }
}

} // namespace centipede
