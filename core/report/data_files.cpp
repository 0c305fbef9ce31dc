#include "core/report/data_files.hpp"

#include "core/base/text.hpp"
#include "core/fleet/details.hpp"
#include "core/planning/safety.hpp"

#include <nlohmann/json.hpp>

#include <numbers>

namespace centipede::report {
namespace {

Json finite(double value) {
    return std::isfinite(value) ? Json(value) : Json();
}

Json describe(const Disc& disc) {
    Json json{{"lat", disc.centre.lat}, {"lon", disc.centre.lon}, {"radius_m", disc.radiusM}};
    if (disc.falloffM) {
        json["falloff_m"] = *disc.falloffM;
    }
    return json;
}

Json describe(const Drill& drill, const Capacity& capacity, std::size_t index) {
    const Camera& camera = drill.fleet[index];
    const Placement& placement = drill.plan->schedule[index];
    const NodeCapacity& node = capacity.nodes[index];
    Json holders = Json::array();
    for (const std::size_t holder : placement.holders) {
        holders.push_back(drill.fleet[holder].id.text());
    }
    return {{"id", camera.id.text()},
            {"name", camera.name},
            {"lat", camera.position.lat},
            {"lon", camera.position.lon},
            {"priority", nameOf(camera.priority)},
            {"n", placement.code.n},
            {"k", placement.code.k},
            {"code", placement.code.n > 0 ? formatCode(placement.code) : ""},
            {"circle", camera.circle},
            {"slots", drill.plan->slots[index]},
            {"slots_used", node.held},
            {"holders", std::move(holders)},
            {"safe_radius_m", finite(drill.plan->weakestSpots[index].radiusM)},
            {"days_kept", finite(node.daysKept)},
            {"uplink_bits_per_second", node.uplinkBitsPerSecond},
            {"downlink_bits_per_second", node.downlinkBitsPerSecond},
            {"written_bytes_per_day", node.writtenBytesPerDay},
            {"sending_ms", node.sendingMs}};
}

void addAttack(const Drill& drill, Json& json) {
    const Forecast forecast = forecastOf(drill);
    json["discs"] = Json::array();
    for (const Disc& disc : drill.discs) {
        json["discs"].push_back(describe(disc));
    }
    json["expected_destroyed"] = forecast.expectedDestroyed;
    json["expected_lost"] = forecast.expectedLost;
    if (!drill.caseFiles.empty()) {
        const std::optional<double> radius = safeRadiusOf(drill.caseFiles, drill.fleet);
        json["case_files"] = {{"stored", filesIn(drill.caseFiles)},
                              {"expected_lost", expectedLost(drill.caseFiles, forecast.destroyed)},
                              {"safe_radius_m", radius ? Json(*radius) : Json()}};
    }
    if (drill.replicas) {
        Json& catalog = json["catalog"] = {
            {"safe_radius_m", weakestSpot(drill.fleet, *drill.replicas).radiusM},
            {"p_lost", chancesLost({*drill.replicas}, forecast.destroyed).front()}};
        for (const std::size_t node : drill.replicas->holders) {
            catalog["replicas"].push_back(drill.fleet[node].id.text());
        }
    }
    if (drill.outcome) {
        json["outcome"] = {{"draw", drill.seed},
                           {"destroyed", camerasDestroyed(drill)},
                           {"lost", std::ranges::count(drill.outcome->lost, true)}};
    }
    for (std::size_t index = 0; index < drill.fleet.size(); ++index) {
        Json& camera = json["cameras"][index];
        camera["p_destroyed"] = forecast.destroyed[index];
        camera["p_lost"] = forecast.lost[index];
        if (drill.outcome) {
            camera["destroyed"] = static_cast<bool>(drill.outcome->destroyed[index]);
            camera["lost"] = static_cast<bool>(drill.outcome->lost[index]);
        }
    }
}

std::string withoutMarkup(const Json& json) {
    std::string text;
    // These three can stand only inside strings.
    for (const char c : json.dump(1, ' ', false, Json::error_handler_t::replace)) {
        if (c == '<' || c == '>' || c == '&') {
            text += fmt::format("\\u{:04x}", static_cast<int>(c));
        } else {
            text += c;
        }
    }
    return text + '\n';
}

Json feature(const char* type, Json coordinates, Json properties) {
    return {{"type", "Feature"},
            {"geometry", {{"type", type}, {"coordinates", std::move(coordinates)}}},
            {"properties", std::move(properties)}};
}

/// Anticlockwise, as RFC 7946 asks.
Json ringOf(const Disc& disc) {
    constexpr int steps = 90;
    Json ring = Json::array();
    for (int step = 0; step <= steps; ++step) {
        const double angle = 2 * std::numbers::pi * (step % steps) / steps;
        const GeoPoint at =
            LocalPlane(disc.centre).toGlobe(Point{std::cos(angle), std::sin(angle)} * disc.radiusM);
        ring.push_back({disc.centre.lon + std::remainder(at.lon - disc.centre.lon, 360), at.lat});
    }
    return ring;
}

std::string cellOf(const Json& value) {
    if (value.is_array()) {
        std::string ids;
        for (const Json& id : value) {
            ids += (ids.empty() ? "" : "|") + id.get<std::string>();
        }
        return csvCell(value.size() == 1 ? ids + '|' : ids);
    }
    if (value.is_string()) {
        return csvCell(value.get<std::string>());
    }
    return value.is_null() ? "" : value.dump();
}

} // namespace

Json toJson(const Drill& drill) {
    const Plan& plan = *drill.plan;
    const Capacity capacity = capacityOf(drill.fleet, plan.schedule, drill.request.assumed);
    const Equipment& equipment = capacity.equipment;
    Json json{{"safe_radius_m", plan.safeRadiusM()},
              {"bound_m", plan.boundM},
              {"strategy", nameOf(drill.request.strategy)},
              {"seed", drill.request.seed},
              {"weakest_camera", drill.fleet[plan.weakest].id.text()},
              {"weakest_attack", describe(plan.weakestSpots[plan.weakest])},
              {"days_kept", capacity.daysKept()},
              {"assumed",
               {{"storage_bytes", equipment.storageBytes.assumed},
                {"bits_per_second", equipment.bitsPerSecond.assumed},
                {"link_bits_per_second", equipment.linkBitsPerSecond.assumed}}},
              {"cameras", Json::array()}};
    for (std::size_t index = 0; index < drill.fleet.size(); ++index) {
        json["cameras"].push_back(describe(drill, capacity, index));
    }
    if (!drill.discs.empty()) {
        addAttack(drill, json);
    }
    return json;
}

std::string toJsonFile(const Drill& drill) {
    return withoutMarkup(toJson(drill));
}

std::string toGeoJson(const Drill& drill) {
    Json whole = toJson(drill);
    Json features = Json::array();
    for (Json& camera : whole["cameras"]) {
        Json position{camera["lon"], camera["lat"]};
        features.push_back(feature("Point", std::move(position), std::move(camera)));
    }
    for (const Disc& disc : drill.discs) {
        Json facts{{"attack", true}, {"radius_m", disc.radiusM}};
        facts["falloff_m"] = disc.falloffM ? Json(*disc.falloffM) : Json();
        features.push_back(feature("Polygon", Json::array({ringOf(disc)}), std::move(facts)));
    }
    return withoutMarkup({{"type", "FeatureCollection"}, {"features", std::move(features)}});
}

std::string toCsv(const Drill& drill) {
    Json whole = toJson(drill);
    // The mark makes spreadsheets read it as UTF-8.
    std::string text = "\ufeff";
    for (std::size_t index = 0; index < drill.fleet.size(); ++index) {
        Json& camera = whole["cameras"][index];
        for (const Field field : {Field::Storage, Field::Bitrate, Field::LinkRate, Field::Battery,
                                  Field::Role, Field::ErasureCode}) {
            camera[nameOf(field)] = detailText(drill.fleet[index], field);
        }
        std::string header;
        std::string row;
        for (const auto& [key, value] : camera.items()) {
            row += (header.empty() ? "" : ",") + cellOf(value);
            header += (header.empty() ? "" : ",") + key;
        }
        text += index == 0 ? header + "\r\n" : "";
        text += row + "\r\n";
    }
    return text;
}

std::string csvCell(std::string_view text) {
    std::string cell = "\"";
    if (!text.empty() && std::string_view("=+-@\t\r\n").contains(text.front())) {
        cell += '\'';
    }
    for (const char c : text) {
        cell.append(c == '"' ? 2 : 1, c);
    }
    return cell + '"';
}

} // namespace centipede::report
