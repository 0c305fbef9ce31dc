#include "core/evidence/verification.hpp"

#include "core/base/text.hpp"
#include "core/base/time_text.hpp"
#include "core/evidence/proof_file.hpp"
#include "core/evidence/stretch_check.hpp"
#include "core/reader/verifier.hpp"

namespace centipede {
namespace {

/// The manifest gives times to the millisecond.
constexpr Duration manifestPrecision = 2ms;

bool isClose(WallTime a, WallTime b) {
    return std::chrono::abs(a - b) <= manifestPrecision;
}

Status undeclared(TimeRange hole) {
    return fail(Fault::Corrupt,
                "footage from {} to {} is missing, and the manifest declares no such gap",
                formatTime(hole.from), formatTime(hole.to));
}

/// The manifest's gaps must own up to all the time between two parts that are not chained.
Status checkJoint(const SignedHeader& before, const SignedHeader& after,
                  const ExportedCamera& camera, std::set<RunId>& runsSeen) {
    const bool sameRun = before->run == after->run;
    if (sameRun ? after->sequence <= before->sequence
                : !runsSeen.insert(after->run).second || after->runStart < before->runStart) {
        return fail(Fault::Corrupt, "the part from {} is out of order",
                    formatTime(after->time.from));
    }
    if (after->previous == before.hash()) {
        return {};
    }
    if (sameRun && after->sequence == before->sequence + 1) {
        return fail(Fault::Corrupt, "the part from {} is not chained to the one before",
                    formatTime(after->time.from));
    }
    if (const auto hole =
            camera.undeclaredIn({before->time.to, after->time.from}, manifestPrecision)) {
        return undeclared(*hole);
    }
    return {};
}

class ProofCheck {
public:
    ProofCheck(const ExportedCamera& camera, TimeRange wanted, const Certificate& authority,
               FootageSink& sink, std::vector<Finding>& findings)
        : camera_(camera),
          wanted_(wanted),
          verifier_(camera.id, authority),
          joiner_(sink),
          findings_(findings) {}

    Status read(const Path& file, const std::stop_token& stop) {
        CENTIPEDE_TRY(ProofReader reader, ProofReader::open(file));
        while (!stop.stop_requested()) {
            CENTIPEDE_TRY(auto record, reader.next());
            if (!record) {
                return checkTotals();
            }
            if (const auto* certificate = std::get_if<std::string>(&*record)) {
                verifier_.offerCertificate(*certificate);
            } else {
                CENTIPEDE_CHECK(take(std::get<Disclosure>(*record)));
            }
        }
        return {};
    }

    [[nodiscard]] std::optional<WallTime> reached() const { return reached_; }

private:
    Status take(const Disclosure& sealed) {
        const SignedHeader& header = sealed.header;
        if (!verifier_.accepts(header)) {
            return fail(Fault::Corrupt, "part {} was not signed by camera {} of this site",
                        parts_ + 1, quote(camera_.id.text()));
        }
        reached_ = header->time.from;
        auto part = isSignedBody(sealed) ? openDisclosed(sealed)
                                         : fail(Fault::Corrupt, "it has been altered");
        if (!part) {
            return fail(Fault::Corrupt, "the part from {} fails: {}", formatTime(header->time.from),
                        part.error().message);
        }
        if (!joiner_.last()) {
            runsSeen_.insert(header->run);
        } else if (const Status joined = checkJoint(*joiner_.last(), header, camera_, runsSeen_);
                   !joined) {
            findings_.push_back({.kind = "proof",
                                 .file = camera_.proof,
                                 .text = joined.error().message,
                                 .time = (*joiner_.last())->time.to});
        }
        ++parts_;
        return joiner_.add(header, std::move(*part));
    }

    Status checkTotals() {
        const ReadReport report = joiner_.finish();
        if (parts_ != camera_.parts || report.frames != camera_.frames || !report.captured ||
            !camera_.captured || !isClose(report.captured->from, camera_.captured->from) ||
            !isClose(report.captured->to, camera_.captured->to)) {
            return fail(Fault::Corrupt, "its {} are not the {} that the manifest states",
                        countOf(report.frames, "frame"), formatCount(camera_.frames));
        }
        for (const Gap& gap : report.gaps) {
            if (const auto hole = camera_.undeclaredIn(gap.time, manifestPrecision)) {
                return undeclared(*hole);
            }
        }
        if (!report.uncertain.empty() && camera_.uncertain.empty()) {
            return fail(Fault::Corrupt,
                        "the camera did not know the time at {}, and the manifest does not say so",
                        formatTime(report.uncertain.front().from));
        }
        const auto hole = camera_.undeclaredAtEdges(wanted_, joiner_.end());
        return hole ? undeclared(*hole) : Status();
    }

    const ExportedCamera& camera_;
    TimeRange wanted_;
    Verifier verifier_;
    PartJoiner joiner_;
    std::vector<Finding>& findings_;
    std::set<RunId> runsSeen_;
    std::size_t parts_ = 0;
    std::optional<WallTime> reached_;
};

/// File managers leave these about.
bool isLitter(const std::string& name) {
    return name.starts_with('.') || name == "Thumbs.db" || name == "desktop.ini";
}

void checkFile(const Path& folder, const ExportedFile& listed, const Manifest& manifest,
               std::vector<Finding>& findings) {
    const Result<ExportedFile> found = measureFile(folder / listed.name);
    if (!found || found->hash != listed.hash) {
        findings.push_back({"file", listed.name,
                            found ? "it is not the file that was exported" : "it is missing"});
    }
    const bool accounted =
        listed.name == custodyName ||
        std::ranges::any_of(manifest.cameras, [&](const ExportedCamera& camera) {
            return listed.name == camera.proof ||
                   std::ranges::any_of(camera.videos, [&](const std::string& video) {
                       return listed.name == video || listed.name == video + ".wav";
                   });
        });
    if (!accounted) {
        findings.push_back({"file", listed.name, "it belongs to no camera"});
    }
}

void checkForStrangers(const Path& folder, const Manifest& manifest,
                       std::vector<Finding>& findings) {
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
        const std::string name = entry.path().filename();
        if (name != manifestName && name != manifestSignatureName && !isLitter(name) &&
            !std::ranges::contains(manifest.files, name, &ExportedFile::name)) {
            findings.push_back({"file", printable(name), "it is no part of the export"});
        }
    }
}

std::string digitsOf(std::string_view fingerprint) {
    std::string digits = lowerAscii(fingerprint);
    std::erase_if(digits, [](char c) { return c == ' ' || c == ':' || c == '-'; });
    return digits;
}

} // namespace

std::vector<Finding> checkFootage(const Path& folder, const ExportedCamera& camera,
                                  TimeRange wanted, const Certificate& authority,
                                  const std::stop_token& stop) {
    std::vector<Finding> findings;
    StretchCheck stretches(folder, camera.videos, findings);
    if (!camera.proof.empty() || camera.frames > 0) {
        ProofCheck proof(camera, wanted, authority, stretches, findings);
        if (const Status read = proof.read(folder / camera.proof, stop); !read) {
            findings.push_back({.kind = "proof",
                                .file = camera.proof,
                                .text = read.error().message,
                                .time = proof.reached()});
            return findings;
        }
    }
    if (!stop.stop_requested()) {
        stretches.finish();
    }
    return findings;
}

Result<Verification> verifyExport(const Path& folder, std::string_view fingerprint,
                                  const Progress& progress) {
    const std::string wanted = digitsOf(fingerprint);
    if (!fingerprint.empty() &&
        (wanted.size() != fingerprintDigits ||
         wanted.find_first_not_of("0123456789abcdef") != std::string::npos)) {
        return fail(Fault::BadInput, "a site fingerprint is {} hexadecimal digits",
                    fingerprintDigits);
    }
    const Result<SignedManifest> read = readManifest(folder);
    if (!read && read.error().fault == Fault::Corrupt) {
        return Verification{.findings = {{.kind = "manifest", .text = read.error().message}}};
    }
    CENTIPEDE_CHECK(read);
    Verification checked{.manifest = read->manifest};
    const Manifest& manifest = checked.manifest;
    std::vector<Finding>& findings = checked.findings;
    if (!read->authentic) {
        findings.push_back({"manifest", std::string(manifestName),
                            "it has been altered, or none of the site's people signed it"});
    }
    if (!wanted.empty() && wanted != digitsOf(manifest.fingerprint)) {
        findings.push_back(
            {"manifest", std::string(manifestName),
             "it is from another site, with the fingerprint " + manifest.fingerprint});
    }
    const std::size_t steps = manifest.cameras.size() + manifest.files.size();
    std::size_t done = 0;
    for (const ExportedCamera& camera : manifest.cameras) {
        CENTIPEDE_CHECK(
            progress.step("Checking the frames of " + quote(camera.label()), done++, steps));
        std::ranges::move(
            checkFootage(folder, camera, manifest.wanted, read->authority, progress.stop),
            std::back_inserter(findings));
    }
    for (const ExportedFile& file : manifest.files) {
        CENTIPEDE_CHECK(progress.step("Checking the files", done++, steps));
        checkFile(folder, file, manifest, findings);
    }
    checkForStrangers(folder, manifest, findings);
    CENTIPEDE_CHECK(progress.step("Checking the files", 1, 1));
    return checked;
}

} // namespace centipede
