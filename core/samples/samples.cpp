#include "core/samples/samples.hpp"

#include "core/base/text.hpp"
#include "core/fleet/camera_list.hpp"
#include "core/samples/changsha_csv.hpp"
#include "core/samples/town.hpp"

namespace centipede {

Result<SiteConfig> sampleSite(std::string_view name) {
    SiteConfig config;
    config.sample = name;
    config.keepFor = emulationKeep;
    if (name == townSample) {
        config.name = fmt::format("{} (a made-up town)", townName);
        config.fleet = makeTown().cameras;
        return config;
    }
    if (name == changshaSample) {
        CENTIPEDE_TRY(CameraList list, camerasFromCsv(changshaCsv));
        config.name = "Changsha (from the paper)";
        config.fleet = std::move(list.fleet);
        config.plan.code = Code{.n = 5, .k = 3};
        config.plan.slots = 7;
        return config;
    }
    return fail(Fault::BadInput, "there is no sample {}. Choose {} or {}", quote(name), townSample,
                changshaSample);
}

SampleMap sampleMap(std::string_view name) {
    if (name == townSample) {
        return {.features = makeTown().map,
                .credit = fmt::format("{} is made up: its streets and its video are generated",
                                      townName)};
    }
    if (name == changshaSample) {
        return {.features = {},
                .credit = "Positions from Yu et al., Centipede, Table I. The video is generated"};
    }
    return {};
}

} // namespace centipede
