// store-and-retrieve VIDEO FOLDER: six cameras record the video, two are destroyed, and the first
// one's footage is read from the rest into FOLDER/recovered.mp4.

#include <core/emulation/emulated_site.hpp>
#include <core/reader/retrieval.hpp>

#include <iostream>

namespace {

using namespace centipede;

Result<Retrieval> storeAndRetrieve(const Path& video, const Path& folder) {
    SiteConfig config{.name = "Example", .plan = {.code = Code{.n = 5, .k = 3}}, .video = video};
    for (int camera = 0; camera < 6; ++camera) {
        config.fleet.push_back({.id = CameraId(fmt::format("camera{}", camera)),
                                .position = {.lat = 48 + 0.01 * camera, .lon = 11}});
    }
    const SiteFolder home(folder / "site");
    CENTIPEDE_CHECK(EmulatedSite::create(home, config));
    CENTIPEDE_TRY(const auto site, EmulatedSite::open(home, {.pace = Pace::Once}));
    CENTIPEDE_CHECK(site->waitUntilStored());
    CENTIPEDE_CHECK(site->destroy({0, 1}));
    return retrieveToFiles(site->access(), {.camera = config.fleet[0].id},
                           folder / "recovered.mp4");
}

} // namespace

int main(int count, char** arguments) try {
    if (count != 3) {
        std::cerr << "Usage: store-and-retrieve VIDEO FOLDER\n";
        return 2;
    }
    const auto read = storeAndRetrieve(std::filesystem::absolute(arguments[1]), arguments[2]);
    std::cout << (read ? read->files.at(0).native() : read.error().message) << '\n';
    return read ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
