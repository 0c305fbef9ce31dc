#include "tests/support/recorded_site.hpp"

#include "tests/support/made_up.hpp"

namespace centipede::test {

RecordedSite::RecordedSite(const Path& video, std::size_t cameras, Code code)
    : config{.fleet = scatteredFleet(cameras), .plan = {.code = code}, .video = video} {
    must(EmulatedSite::create(folder, config));
    const auto site = must(EmulatedSite::open(folder, {.pace = Pace::Once}));
    must(site->waitUntilStored());
    plan = *site->snapshot().health.plan;
    must(site->close());
}

Retrieval RecordedSite::retrieve(TimeRange range) const {
    std::filesystem::remove(output);
    const SiteReading site = must(openForReading(folder));
    return must(retrieveToFiles(site.access, {config.fleet[0].id, range}, output));
}

std::vector<Path> filesUnder(const Path& folder) {
    std::vector<Path> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
        if (entry.is_regular_file()) {
            files.push_back(entry.path());
        }
    }
    return files;
}

} // namespace centipede::test
