#include "core/evidence/custody.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/report/drill_report.hpp"

namespace centipede {
namespace {

using namespace report;

constexpr std::size_t mostGapsPrinted = 200;

/// It names the footage, where the manifest's own hash would depend on this report.
std::string exportId(const Manifest& manifest) {
    Bytes hashes;
    for (const ExportedFile& file : manifest.files) {
        if (file.name != custodyName) {
            std::ranges::copy(file.hash, std::back_inserter(hashes));
        }
    }
    return toHex(sha256({hashes})).substr(0, 32);
}

std::string describeWanted(TimeRange wanted) {
    return fmt::format("{} to {}",
                       wanted.from == earliestTime ? "the first footage" : formatTime(wanted.from),
                       wanted.to == latestTime ? "the last footage" : formatTime(wanted.to));
}

std::string inHalves(const Hash& hash) {
    return toHex(hash).insert(hash.size(), " ");
}

Grid factsOf(const Manifest& manifest) {
    Grid facts{.columns = {{.width = 1}, {.width = 4}},
               .rows = {{"Exported by", manifest.by},
                        {"Exported at", formatTime(manifest.made)},
                        {"Reason", manifest.reason.empty() ? "None given" : manifest.reason},
                        {"Time asked for", describeWanted(manifest.wanted)},
                        {"Site fingerprint", manifest.fingerprint},
                        {"Export", exportId(manifest)}}};
    facts.rows.push_back(
        {"Audit trail", manifest.auditNumber == 0
                            ? "Not entered: the coordinator was out of reach"
                            : fmt::format("Entry {}, with the hash {}", manifest.auditNumber,
                                          inHalves(manifest.auditHash))});
    return facts;
}

Grid camerasOf(const Manifest& manifest) {
    Grid grid{.columns = {{"Camera", 2.4},
                          {"Position", 1.3},
                          {"First frame", 2.3},
                          {"Last frame", 2.3},
                          {"Frames", 0.9, true}}};
    for (const ExportedCamera& camera : manifest.cameras) {
        const std::string id = printable(camera.id.text());
        grid.rows.push_back(
            {camera.name.empty() ? id : fmt::format("{} ({})", camera.name, id),
             camera.position
                 ? fmt::format("{:.6f}, {:.6f}", camera.position->lat, camera.position->lon)
                 : "Unknown",
             camera.captured ? formatTime(camera.captured->from) : "No footage",
             camera.captured ? formatTime(camera.captured->to) : "", formatCount(camera.frames)});
    }
    return grid;
}

Grid gapsOf(const Manifest& manifest) {
    Grid grid{.columns = {{"Camera", 1.6}, {"From", 2.3}, {"To", 2.3}, {"Why", 3}}};
    for (const ExportedCamera& camera : manifest.cameras) {
        const auto add = [&](TimeRange time, const std::string& why) {
            grid.rows.push_back(
                {printable(camera.label()), formatTime(time.from), formatTime(time.to), why});
        };
        for (const Gap& gap : camera.gaps) {
            add(gap.time, gap.reason);
        }
        for (const TimeRange& time : camera.uncertain) {
            add(time, "no gap, but the camera did not know the time, so this may really be later");
        }
    }
    return grid;
}

void addGaps(const Manifest& manifest, std::vector<Block>& blocks) {
    blocks.emplace_back(Heading{"Gaps"});
    Grid gaps = gapsOf(manifest);
    const std::size_t count = gaps.rows.size();
    if (count == 0) {
        blocks.emplace_back(Paragraph{"There are none."});
        return;
    }
    gaps.rows.resize(std::min(count, mostGapsPrinted));
    blocks.emplace_back(std::move(gaps));
    if (count > mostGapsPrinted) {
        blocks.emplace_back(
            Paragraph{fmt::format("The manifest lists all {}.", formatCount(count))});
    }
}

MapFigure mapOf(const Manifest& manifest, const Fleet& fleet) {
    MapFigure map{.fleet = fleet,
                  .caption = "The cameras in this export, among the site's others."};
    for (const ExportedCamera& camera : manifest.cameras) {
        if (const auto index = findCamera(fleet, camera.id)) {
            map.chosen.push_back(*index);
        }
    }
    return map;
}

} // namespace

Document writeUpCustody(const Manifest& manifest, const Fleet& fleet) {
    std::size_t frames = 0;
    for (const ExportedCamera& camera : manifest.cameras) {
        frames += camera.frames;
    }
    Document document{.kind = "Custody report", .title = manifest.site, .date = dateToday()};
    std::vector<Block>& blocks = document.blocks;
    blocks.emplace_back(Verdict{
        fmt::format("This export holds {} from {}, each exactly as its camera signed it. {}",
                    countOf(frames, "frame"), countOf(manifest.cameras.size(), "camera"),
                    manifest.hasGaps()
                        ? "Some of the time asked for has no footage, as listed below."
                        : "It has no gaps."),
        manifest.hasGaps() ? Tone::Plain : Tone::Good});
    blocks.emplace_back(factsOf(manifest));
    if (!fleet.empty()) {
        blocks.emplace_back(mapOf(manifest, fleet));
    }
    blocks.emplace_back(Heading{"Cameras"});
    blocks.emplace_back(camerasOf(manifest));
    blocks.emplace_back(Paragraph{
        "Times are UTC, as each camera signed them. Video is never encoded again, so each file "
        "starts at the key frame before the time asked for. Names and positions are the site's "
        "word."});
    addGaps(manifest, blocks);
    blocks.emplace_back(Heading{"Files"});
    Grid files{.columns = {{"File", 2}, {"Bytes", 1.1, true}, {"SHA-256", 3.2}}};
    for (const ExportedFile& file : manifest.files) {
        files.rows.push_back(
            {file.name, formatCount(static_cast<std::size_t>(file.bytes)), inHalves(file.hash)});
    }
    blocks.emplace_back(std::move(files));
    blocks.emplace_back(Heading{"How to check it"});
    blocks.emplace_back(
        Paragraph{"The MP4 files play anywhere. Each proof file holds the same footage as its "
                  "camera sealed and "
                  "signed it. On any computer, with no site and no secret, this compares them "
                  "frame by frame, "
                  "and checks every file, this report too, against the signed manifest:"});
    blocks.emplace_back(CommandLine{"centipede verify FOLDER"});
    blocks.emplace_back(Paragraph{
        "It shows a site fingerprint. Compare that with one that you have from the site's "
        "owner by some other way: anyone can make a site, and sign footage under it."});
    return document;
}

std::string describeExport(const Manifest& manifest) {
    constexpr std::size_t mostNamed = 10;
    std::string names;
    for (const ExportedCamera& camera :
         std::span(manifest.cameras).first(std::min(manifest.cameras.size(), mostNamed))) {
        names += (names.empty() ? "" : ", ") + quote(camera.id.text());
    }
    if (manifest.cameras.size() > mostNamed) {
        names += fmt::format(" and {} more", manifest.cameras.size() - mostNamed);
    }
    return fmt::format("Exported evidence of {}, from {}, as export {}.{}", names,
                       describeWanted(manifest.wanted), exportId(manifest),
                       manifest.reason.empty() ? "" : " Reason: " + manifest.reason);
}

} // namespace centipede
