#include "core/evidence/export.hpp"

#include "core/base/text.hpp"
#include "core/evidence/custody.hpp"
#include "core/evidence/proof_file.hpp"
#include "core/evidence/verification.hpp"
#include "core/live/audit.hpp"
#include "core/reader/file_sink.hpp"

#include <unistd.h>

namespace centipede {
namespace {

constexpr std::string_view draftPrefix = ".unfinished-";
constexpr std::size_t stepsForACamera = 100;

bool isDraft(const std::filesystem::directory_entry& entry) {
    return entry.path().filename().native().starts_with(draftPrefix);
}

/// Where the files are written, inside the export's folder. It goes unless it is published.
class DraftFolder {
public:
    explicit DraftFolder(const Path& folder)
        : folder_(folder),
          path_(folder / fmt::format("{}{}", draftPrefix, ::getpid())),
          existed_(pathExists(folder)) {}
    DraftFolder(const DraftFolder&) = delete;
    DraftFolder& operator=(const DraftFolder&) = delete;

    ~DraftFolder() {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
        for (const Path& file : moved_) {
            std::filesystem::remove(file, ignored);
        }
        if (!existed_) {
            ::rmdir(folder_.c_str());
        }
    }

    /// It also removes what a program that was killed has left.
    [[nodiscard]] Status make() const {
        std::error_code error;
        for (const auto& entry : std::filesystem::directory_iterator(folder_, error)) {
            if (isDraft(entry)) {
                std::filesystem::remove_all(entry.path(), error);
            }
        }
        std::filesystem::create_directories(path_, error);
        return error ? fail(Fault::Io, "could not make {}: {}", folder_.native(), error.message())
                     : Status();
    }

    [[nodiscard]] const Path& path() const { return path_; }

    /// The manifest goes last, so a folder that has one is whole.
    Result<std::vector<Path>> publish(const Manifest& manifest) {
        std::vector<std::string> names;
        std::ranges::transform(manifest.files, std::back_inserter(names), &ExportedFile::name);
        names.emplace_back(manifestSignatureName);
        names.emplace_back(manifestName);
        for (const std::string& name : names) {
            if (pathExists(folder_ / name)) {
                return fail(Fault::Io, "something else has written {}", (folder_ / name).native());
            }
            CENTIPEDE_CHECK(renamePath(path_ / name, folder_ / name));
            moved_.push_back(folder_ / name);
        }
        CENTIPEDE_CHECK(syncFolder(folder_));
        return std::exchange(moved_, {});
    }

private:
    Path folder_;
    Path path_;
    bool existed_;
    std::vector<Path> moved_;
};

/// Takes whole parts, since a part's key opens all of it.
class EvidenceSink final : public FootageSink {
public:
    EvidenceSink(const Path& stem, TimeRange wanted, std::function<Status(double)> onProgress)
        : wanted_(wanted),
          onProgress_(std::move(onProgress)),
          proof_(stem.native() + ".proof"),
          videos_(stem.native() + ".mp4", written_),
          joiner_(videos_) {}

    Status beginStretch(const Tracks& /*tracks*/) override { return {}; }
    Status write(Packet /*packet*/) override { return {}; }

    Status witness(const Disclosure& sealed, const Part& part, const Certificate& signer) override {
        const bool wanted = part.time.from < wanted_.to ||
                            std::ranges::any_of(
                                part.packets,
                                [this](const Packet& packet) {
                                    return packet.isVideo() && packet.captured < wanted_.to;
                                });
        const bool follows = joiner_.last() && sealed.header->previous == joiner_.last()->hash();
        if (!wanted || (!follows && !sealed.header->firstKeyFrame)) {
            return {};
        }
        began_ = parts_++ == 0 ? part.time.from : began_;
        CENTIPEDE_CHECK(proof_.add(sealed, signer));
        CENTIPEDE_CHECK(joiner_.add(sealed.header, part));
        const Duration whole = std::min(wanted_.to, systemTime()) - began_;
        return onProgress_(std::clamp(
            toSeconds(part.time.to - began_) / std::max(toSeconds(whole), 1.0), 0.0, 1.0));
    }

    Result<Retrieval> finish() {
        written_.report = joiner_.finish();
        CENTIPEDE_CHECK(proof_.sync());
        CENTIPEDE_CHECK(videos_.finish());
        return written_;
    }

    [[nodiscard]] std::size_t parts() const { return parts_; }
    [[nodiscard]] WallTime end() const { return joiner_.end(); }

private:
    TimeRange wanted_;
    std::function<Status(double)> onProgress_;
    Retrieval written_;
    ProofWriter proof_;
    FileSink videos_;
    PartJoiner joiner_;
    std::size_t parts_ = 0;
    WallTime began_;
};

class Exporter {
public:
    Exporter(const ReaderAccess& access, const ExportOrder& order, const Progress& progress)
        : access_(access), order_(order), progress_(progress), draft_(order.folder) {}

    Result<Export> run(const Typesetter& typeset) {
        Manifest& manifest = made_.manifest;
        manifest = {.site = printable(order_.site),
                    .fingerprint = fingerprintOf(access_.credentials.authority),
                    .by = printable(access_.credentials.certificate.identity().name),
                    .reason = order_.reason,
                    .wanted = order_.range};
        CENTIPEDE_CHECK(draft_.make());
        for (const CameraId& camera : order_.cameras) {
            if (!std::ranges::contains(manifest.cameras, camera, &ExportedCamera::id)) {
                CENTIPEDE_CHECK(addCamera(camera));
            }
        }
        if (manifest.files.empty()) {
            return std::unexpected(firstEmpty_.value_or(Error()));
        }
        CENTIPEDE_CHECK(step("Checking the files", 0));
        checkOwnWork();
        CENTIPEDE_CHECK(step("Writing the custody report", 0.5));
        manifest.made = systemTime();
        enterInAudit();
        CENTIPEDE_CHECK(
            typeset(draft_.path() / custodyName, writeUpCustody(manifest, order_.fleet)));
        CENTIPEDE_CHECK(list(draft_.path() / custodyName));
        CENTIPEDE_CHECK(writeManifest(draft_.path(), manifest, access_.credentials));
        CENTIPEDE_TRY(made_.files, draft_.publish(manifest));
        return std::move(made_);
    }

private:
    [[nodiscard]] Status step(std::string_view stage, double share) const {
        return progress_.step(stage,
                              made_.manifest.cameras.size() * stepsForACamera +
                                  static_cast<std::size_t>(share * stepsForACamera),
                              (order_.cameras.size() + 1) * stepsForACamera);
    }

    Status list(const Path& file) {
        CENTIPEDE_TRY(made_.manifest.files.emplace_back(), measureFile(file));
        return {};
    }

    Status addCamera(const CameraId& id) {
        ExportedCamera camera{.id = id};
        if (const auto known = std::ranges::find(order_.fleet, id, &Camera::id);
            known != order_.fleet.end()) {
            camera.name = printable(known->name);
            camera.position = known->position;
        }
        const std::string stage = "Reading " + quote(camera.label());
        CENTIPEDE_CHECK(step(stage, 0));
        const Path stem = draft_.path() / fmt::format("{:02}-{}", made_.manifest.cameras.size() + 1,
                                                      plainName(id.text()));
        EvidenceSink sink(stem, order_.range, [&](double share) { return step(stage, share); });
        const ReadRequest request{.camera = id,
                                  .range = order_.range,
                                  .avoid = order_.avoid,
                                  .purpose = ReadRequest::Purpose::Save};
        CENTIPEDE_TRY(const ReadReport report, readFootage(access_, request, sink, progress_.stop));
        CENTIPEDE_TRY(const Retrieval written, sink.finish());
        camera.gaps = report.gaps;
        camera.uncertain = report.uncertain;
        if (report.frames == 0 || written.files.empty()) {
            const Error why = explainEmptyRead(request, report);
            firstEmpty_ = firstEmpty_.value_or(why);
            made_.warnings.push_back(why.message);
        } else {
            CENTIPEDE_CHECK(listWritten(written, stem.native() + ".proof", camera));
            camera.parts = sink.parts();
            while (const auto hole = camera.undeclaredAtEdges(order_.range, sink.end())) {
                camera.gaps.push_back({*hole, Gap::Kind::NotRecorded, "the camera sent no frame"});
            }
            addGapsAtTheEdges(written.report.gaps, camera.gaps);
        }
        made_.manifest.cameras.push_back(std::move(camera));
        return {};
    }

    /// The parts reach a little beyond the time asked for, where the read names no gaps.
    void addGapsAtTheEdges(const std::vector<Gap>& found, std::vector<Gap>& gaps) const {
        for (const Gap& gap : found) {
            for (const TimeRange time :
                 {TimeRange{gap.time.from, std::min(gap.time.to, order_.range.from)},
                  {std::max(gap.time.from, order_.range.to), gap.time.to}}) {
                if (time.from < time.to) {
                    gaps.push_back({time, gap.kind, gap.reason});
                }
            }
        }
        std::ranges::stable_sort(gaps, {}, [](const Gap& gap) { return gap.time.from; });
    }

    Status listWritten(const Retrieval& written, const Path& proof, ExportedCamera& camera) {
        camera.proof = proof.filename();
        camera.frames = written.report.frames;
        camera.captured = written.report.captured;
        for (const Path& video : written.files) {
            camera.videos.push_back(video.filename());
            CENTIPEDE_CHECK(list(video));
        }
        for (const Path& sound : written.audioFiles) {
            CENTIPEDE_CHECK(list(sound));
        }
        std::ranges::copy(written.warnings, std::back_inserter(made_.warnings));
        return list(proof);
    }

    /// So that the operator hears first of any stream that MP4 does not carry faithfully.
    void checkOwnWork() {
        for (const ExportedCamera& camera : made_.manifest.cameras) {
            for (const Finding& finding :
                 checkFootage(draft_.path(), camera, order_.range, access_.credentials.authority,
                              progress_.stop)) {
                made_.warnings.push_back("it will not verify: " + describe(finding));
                made_.verifies = false;
            }
        }
    }

    /// From here on it is too late to cancel.
    void enterInAudit() {
        const auto entry = noteInAudit(access_, Deed::Export, describeExport(made_.manifest));
        if (entry) {
            made_.manifest.auditNumber = entry->number;
            made_.manifest.auditHash = entry->hash;
        } else {
            made_.warnings.push_back("it is not in the audit trail: " + entry.error().message);
        }
    }

    const ReaderAccess& access_;
    const ExportOrder& order_;
    const Progress& progress_;
    DraftFolder draft_;
    Export made_;
    std::optional<Error> firstEmpty_;
};

} // namespace

Status checkExportOrder(const ExportOrder& order) {
    if (order.cameras.empty() || order.cameras.size() > maxExportCameras) {
        return fail(Fault::BadInput, "an export takes from 1 to {} cameras",
                    formatCount(maxExportCameras));
    }
    if (order.range.from >= order.range.to) {
        return fail(Fault::BadInput, "the time range ends before it starts");
    }
    if (order.reason.size() > longestExportReason || hasControlCharacters(order.reason) ||
        findInvalidUtf8(order.reason)) {
        return fail(Fault::BadInput, "the reason must be plain text of up to {} bytes",
                    longestExportReason);
    }
    for (const CameraId& camera : order.fleet.empty() ? std::vector<CameraId>() : order.cameras) {
        CENTIPEDE_CHECK(findCamera(order.fleet, camera));
    }
    std::error_code error;
    if (order.folder.empty() ||
        (pathExists(order.folder) &&
         (!std::ranges::all_of(std::filesystem::directory_iterator(order.folder, error), isDraft) ||
          error))) {
        return fail(Fault::BadInput, "{} is in use. Choose a new or empty folder for the export",
                    quote(order.folder.native()));
    }
    return {};
}

Result<Export> exportEvidence(const ReaderAccess& access, const ExportOrder& order,
                              const Typesetter& typeset, const Progress& progress) {
    CENTIPEDE_CHECK(checkExportOrder(order));
    return Exporter(access, order, progress).run(typeset);
}

} // namespace centipede
