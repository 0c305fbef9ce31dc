// `export`, `verify` and `audit`.

#include "app/cli/live.hpp"
#include "app/cli/reading.hpp"
#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/evidence/export.hpp"
#include "core/evidence/verification.hpp"
#include "core/live/audit.hpp"
#include "core/live/site_picture.hpp"
#include "core/samples/samples.hpp"
#include "ui/report/report_file.hpp"

#include <nlohmann/json.hpp>

namespace centipede::cli {
namespace {

void addManifest(const Manifest& manifest, Json& json) {
    json["site"] = manifest.site;
    json["fingerprint"] = manifest.fingerprint;
    json["exported_by"] = manifest.by;
    json["exported_at"] = formatTime(manifest.made);
    json["cameras"] = json["gaps"] = Json::array();
    for (const ExportedCamera& camera : manifest.cameras) {
        Json& each = json["cameras"].emplace_back(
            Json{{"id", camera.id.text()}, {"frames", camera.frames}, {"videos", camera.videos}});
        if (camera.captured) {
            each["first_frame"] = formatTime(camera.captured->from);
            each["last_frame"] = formatTime(camera.captured->to);
        }
        for (const Gap& gap : camera.gaps) {
            json["gaps"].emplace_back(gapAsJson(gap))["camera"] = camera.id.text();
        }
    }
}

std::string describeManifest(const Manifest& manifest) {
    std::string text;
    for (const ExportedCamera& camera : manifest.cameras) {
        text += camera.captured ? fmt::format("{}: {} from {} to {}.\n", camera.fullLabel(),
                                              countOf(camera.frames, "frame"),
                                              formatTime(camera.captured->from),
                                              formatTime(camera.captured->to))
                                : fmt::format("{}: no footage.\n", camera.fullLabel());
        for (const Gap& gap : camera.gaps) {
            text += fmt::format("  Gap from {} to {}: {}.\n", formatTime(gap.time.from),
                                formatTime(gap.time.to), gap.reason);
        }
    }
    return text + fmt::format("Exported from {} by {} at {}.\nSite fingerprint: {}\n",
                              quote(manifest.site), quote(manifest.by), formatTime(manifest.made),
                              manifest.fingerprint);
}

/// With a live site's coordinator down, there is only its name.
SiteConfig configOfSite(const ReadingArguments& arguments, const SiteReading& site,
                        Terminal& terminal) {
    const LiveFolder live(arguments.site);
    if (!live.holdsSite()) {
        return site.config;
    }
    const auto answer = askSite({.site = arguments.site}, {}, terminal);
    return answer ? configOf(answer->overview())
                  : SiteConfig{.name = live.load().value_or(LiveSite()).name};
}

} // namespace

Result<Exit> exportFootage(const ReadingArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const ReadRequest request, requestIn(arguments));
    ExportOrder order{.cameras = {arguments.cameras.begin(), arguments.cameras.end()},
                      .range = request.range,
                      .folder = arguments.output,
                      .reason = arguments.reason,
                      .avoid = request.avoid};
    CENTIPEDE_CHECK(checkExportOrder(order));
    CENTIPEDE_TRY(report::Backdrop backdrop, arguments.baseMap.empty()
                                                 ? report::Backdrop()
                                                 : report::loadBackdrop(arguments.baseMap));
    CENTIPEDE_TRY(const SiteReading site, reach(arguments, terminal));
    const SiteConfig config = configOfSite(arguments, site, terminal);
    order.site = config.name;
    order.fleet = config.fleet;
    backdrop = arguments.baseMap.empty() ? report::backdropOfSample(config.sample) : backdrop;
    const auto typeset = [&](const Path& file, const report::Document& document) {
        return report::writeDocument(file, document, backdrop);
    };
    CENTIPEDE_TRY(const Export made,
                  exportEvidence(site.access, order, typeset, terminal.progress()));
    for (const std::string& warning : made.warnings) {
        terminal.warn(warning);
    }
    Json json{{"files", made.files}, {"warnings", made.warnings}};
    addManifest(made.manifest, json);
    terminal.result(json,
                    fmt::format("{}The export is in {}. Check it with: centipede verify FOLDER\n",
                                describeManifest(made.manifest), order.folder.native()));
    return made.manifest.hasGaps() || !made.verifies ? Exit::Findings : Exit::Done;
}

Result<Exit> verify(const VerifyArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const Verification checked,
                  verifyExport(arguments.folder, arguments.fingerprint, terminal.progress()));
    const bool ok = checked.findings.empty();
    Json json{{"ok", ok}, {"findings", Json::array()}};
    std::string text =
        ok ? "Verified. Every frame is as its camera signed it, and in order. None is missing, but "
             "for "
             "any gaps listed.\n" +
                 describeManifest(checked.manifest)
           : fmt::format("Not verified: {}.\n", countOf(checked.findings.size(), "finding"));
    for (const Finding& finding : checked.findings) {
        json["findings"].push_back(
            {{"kind", finding.kind},
             {"file", finding.file},
             {"frame", finding.frame ? Json(*finding.frame) : Json()},
             {"time", finding.time ? Json(formatTime(*finding.time)) : Json()},
             {"text", finding.text}});
        text += printable(describe(finding), 1000) + ".\n";
    }
    if (!checked.manifest.fingerprint.empty()) {
        addManifest(checked.manifest, json);
    }
    if (ok && arguments.fingerprint.empty()) {
        text += "Compare that with a fingerprint that you have from the site's owner.\n";
    }
    terminal.result(json, text);
    return ok ? Exit::Done : Exit::Findings;
}

Result<Exit> showAudit(const ReadingArguments& arguments, Terminal& terminal) {
    CENTIPEDE_TRY(const ReadRequest request, requestIn(arguments));
    CENTIPEDE_TRY(const SiteReading site, reach(arguments, terminal));
    AuditReading reading;
    std::vector<AuditLine> lines;
    const auto keep = [&](AuditLine line) {
        if (line.time >= request.range.from && line.time < request.range.to) {
            lines.push_back(std::move(line));
        }
    };
    CENTIPEDE_CHECK(readAudit(site.access, reading, keep, terminal.progress()));
    CENTIPEDE_CHECK(arguments.output.empty()
                        ? Status()
                        : replacePublicFile(arguments.output, auditAsCsv(lines)));
    const std::string fingerprint = fingerprintOf(site.access.credentials.authority);
    Json json{{"ok", reading.findings.empty()}, {"findings", reading.findings},
              {"length", reading.length},       {"head", toHex(reading.head)},
              {"fingerprint", fingerprint},     {"entries", Json::array()}};
    std::string text;
    for (const AuditLine& line : lines) {
        json["entries"].push_back({{"number", line.number},
                                   {"time", formatTime(line.time)},
                                   {"who", line.who},
                                   {"action", line.action},
                                   {"text", line.text},
                                   {"hash", toHex(line.hash)}});
        text += fmt::format("{:>5}  {}  {}: {}\n", line.number, formatTime(line.time), line.who,
                            line.text);
    }
    for (const std::string& finding : reading.findings) {
        text += fmt::format("The trail is broken: {}.\n", finding);
    }
    if (reading.findings.empty()) {
        text += reading.length == 0
                    ? "The trail is empty.\n"
                    : fmt::format("The trail is unaltered up to entry {}, whose hash is {}.\n",
                                  reading.length, toHex(reading.head));
    }
    terminal.result(json, text + fmt::format("Site fingerprint: {}\n", fingerprint));
    return reading.findings.empty() ? Exit::Done : Exit::Findings;
}

} // namespace centipede::cli
