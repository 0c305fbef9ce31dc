#include "core/site/site_config.hpp"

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
    for (const CameraId& holder : camera.givenHolders) {
        object["holders"].push_back(holder.text());
    }
    return object;
}

Camera toCamera(const Json& object) {
    Camera camera;
    camera.id = CameraId(object.at("id").get<std::string>());
    camera.name = object.value("name", "");
    camera.position = {object.at("lat").get<double>(), object.at("lon").get<double>()};
    camera.storageBytes = getIfSet<double>(object, "storage_bytes");
    camera.bitsPerSecond = getIfSet<double>(object, "bits_per_second");
    for (const Json& holder : object.value("holders", Json::array())) {
        camera.givenHolders.emplace_back(holder.get<std::string>());
    }
    return camera;
}

Json toJson(const PlanRequest& plan) {
    Json object{{"strategy", nameOf(plan.strategy)}, {"seed", plan.seed}};
    if (plan.code) {
        object["code"] = fmt::format("{},{}", plan.code->n, plan.code->k);
    }
    putIfSet(object, "slots", plan.slots);
    return object;
}

Result<PlanRequest> toPlanRequest(const Json& object) {
    PlanRequest plan;
    CENTIPEDE_TRY(plan.strategy, parseStrategy(object.at("strategy").get<std::string>()));
    if (const auto code = getIfSet<std::string>(object, "code")) {
        CENTIPEDE_TRY(plan.code, parseCode(*code));
    }
    plan.slots = getIfSet<std::size_t>(object, "slots");
    plan.seed = object.at("seed").get<std::uint64_t>();
    return plan;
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
        config.fleet.push_back(toCamera(camera));
    }
    CENTIPEDE_CHECK(checkSiteConfig(config));
    return config;
}

} // namespace

Status checkSiteConfig(const SiteConfig& config) {
    if (config.partLength < shortestPart || config.partLength > longestPart) {
        return fail(Fault::BadInput, "a part must last from {} to {} ms", shortestPart / 1ms,
                    longestPart / 1ms);
    }
    if (config.keepFor < Duration::zero() || config.keepFor > longestKeep) {
        return fail(Fault::BadInput, "footage can be kept for 0 to {} days", longestKeep / 24h);
    }
    return checkFleet(config.fleet);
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
    for (const Camera& camera : config.fleet) {
        root["cameras"].push_back(toJson(camera));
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
    } catch (const Json::exception& error) {
        const std::string_view what = error.what();
        return fail(Fault::BadInput, "{}", what.substr(what.find(' ') + 1));
    }
}

} // namespace centipede
