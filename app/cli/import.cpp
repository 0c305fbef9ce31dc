#include "app/cli/planning.hpp"

#include "core/base/text.hpp"
#include "core/samples/samples.hpp"
#include "maps/gis/import.hpp"

#include "app/cli/live.hpp"
#include "core/base/address.hpp"
#include "core/live/site_picture.hpp"
#include "core/site/plan_file.hpp"
#include "core/site/site_folder.hpp"
#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

Result<gis::Import> readList(const FleetArguments& arguments) {
    gis::ImportOptions options{.epsg = arguments.epsg, .encoding = arguments.encoding};
    for (const Field field : allFields) {
        if (const auto& column = arguments.columns.at(std::to_underlying(field))) {
            options.columns[field] = *column;
        }
    }
    return gis::importCameraList(arguments.path, options);
}

Json toJson(const gis::Import& import) {
    Json json{{"cameras", Json::array()},
              {"skipped", Json::array()},
              {"warnings", import.list.warnings},
              {"columns", Json::object()}};
    for (const Camera& camera : import.list.fleet) {
        Json each{{"id", camera.id.text()},
                  {"name", camera.name},
                  {"lat", camera.position.lat},
                  {"lon", camera.position.lon}};
        for (const auto& [key, amount] : {std::pair{"storage_bytes", camera.storageBytes},
                                          {"bits_per_second", camera.bitsPerSecond},
                                          {"link_bits_per_second", camera.linkBitsPerSecond},
                                          {"battery_s", camera.batterySeconds}}) {
            if (amount) {
                each[key] = *amount;
            }
        }
        each["priority"] = nameOf(camera.priority);
        if (!camera.stream.empty()) {
            each["stream"] = withoutSecrets(camera.stream);
        }
        if (!camera.circle.empty()) {
            each["circle"] = camera.circle;
        }
        if (camera.code) {
            each["erasure_code"] = formatCode(*camera.code);
        }
        if (camera.storageOnly) {
            each["role"] = "storage";
        }
        json["cameras"].push_back(std::move(each));
    }
    for (const SkippedRow& skipped : import.list.skipped) {
        json["skipped"].push_back({{"row", skipped.row}, {"reason", skipped.reason}});
    }
    for (const auto& [field, column] : import.layout.columns) {
        json["columns"][nameOf(field)] = import.layout.headers[column];
    }
    return json;
}

void warnOfOmissions(const CameraList& list, std::size_t rowsShown, Terminal& terminal) {
    for (const SkippedRow& skipped :
         std::span(list.skipped).first(std::min(list.skipped.size(), rowsShown))) {
        terminal.warn(fmt::format("skipped row {}: {}", skipped.row, skipped.reason));
    }
    if (list.skipped.size() > rowsShown) {
        terminal.warn(fmt::format("skipped {} more; `centipede import` lists them all",
                                  countOf(list.skipped.size() - rowsShown, "row")));
    }
    for (const std::string& warning : list.warnings) {
        terminal.warn(warning);
    }
}

} // namespace

Result<SiteConfig> loadFleet(const FleetArguments& arguments, Terminal& terminal) {
    if (constexpr std::string_view prefix = "sample:"; arguments.path.starts_with(prefix)) {
        return sampleSite(std::string_view(arguments.path).substr(prefix.size()));
    }
    if (const SiteFolder site(arguments.path); site.holdsSite()) {
        return site.loadConfig();
    }
    if (LiveFolder(arguments.path).holdsSite()) {
        CENTIPEDE_TRY(const proto::Answer answer, askSite({.site = arguments.path}, {}, terminal));
        return configOf(answer.overview());
    }
    if (isPlanFile(arguments.path)) {
        return readPlanFile(arguments.path);
    }
    CENTIPEDE_TRY(gis::Import import, readList(arguments));
    warnOfOmissions(import.list, 20, terminal);
    return SiteConfig{.name = printable(Path(arguments.path).stem().native()),
                      .fleet = std::move(import.list.fleet)};
}

Result<Exit> importList(const FleetArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const gis::Import import, readList(arguments));
    warnOfOmissions(import.list, import.list.skipped.size(), terminal);
    std::string text;
    for (const Camera& camera : import.list.fleet) {
        text += fmt::format("{:10.6f} {:11.6f}  {}  {}\n", camera.position.lat, camera.position.lon,
                            camera.id.text(), camera.name == camera.id.text() ? "" : camera.name);
    }
    text += fmt::format("\n{}, and {} skipped.\n", countOf(import.list.fleet.size(), "camera"),
                        countOf(import.list.skipped.size(), "row"));
    for (const auto& [field, column] : import.layout.columns) {
        text += fmt::format("{:>9} from {}\n", nameOf(field), quote(import.layout.headers[column]));
    }
    terminal.result(toJson(import), text);
    return Exit::Done;
}

} // namespace centipede::cli
