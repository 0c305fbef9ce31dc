// What an export says of itself, signed by whoever made it. docs/evidence.md has the format.
#pragma once

#include "core/base/files.hpp"
#include "core/crypto/certificate.hpp"
#include "core/geo/geo.hpp"
#include "core/reader/footage.hpp"

namespace centipede {

inline constexpr std::string_view manifestName = "manifest.json";
inline constexpr std::string_view manifestSignatureName = "manifest.sig";
inline constexpr std::string_view custodyName = "custody.pdf";

struct ExportedFile {
    /// Within the export's folder.
    std::string name;
    std::uint64_t bytes = 0;
    Hash hash{};
};

struct ExportedCamera {
    CameraId id;
    std::string name;
    std::optional<GeoPoint> position;
    /// Empty, with `videos`, if it has no footage.
    std::string proof;
    /// One for each unbroken stretch.
    std::vector<std::string> videos;
    std::size_t parts = 0;
    std::size_t frames = 0;
    /// When the first and the last frame were captured.
    std::optional<TimeRange> captured;
    std::vector<Gap> gaps;
    /// The camera did not know the time.
    std::vector<TimeRange> uncertain;

    [[nodiscard]] const std::string& label() const { return name.empty() ? id.text() : name; }
    /// With its id, which alone the camera has signed.
    [[nodiscard]] std::string fullLabel() const;
    /// The first stretch of that time, longer than `slack`, that no gap owns up to.
    [[nodiscard]] std::optional<TimeRange> undeclaredIn(TimeRange time, Duration slack) const;
    /// The same for what was wanted before its first frame, and after its last part.
    [[nodiscard]] std::optional<TimeRange> undeclaredAtEdges(TimeRange wanted, WallTime end) const;
};

struct Manifest {
    std::string site;
    std::string fingerprint;
    std::string by;
    WallTime made;
    std::string reason;
    TimeRange wanted;
    /// Of its entry in the audit trail. Zero if the coordinator could not be reached.
    std::uint64_t auditNumber = 0;
    Hash auditHash{};
    std::vector<ExportedCamera> cameras;
    std::vector<ExportedFile> files;

    [[nodiscard]] bool hasGaps() const;
};

/// Writes the signature, and then the manifest.
Status writeManifest(const Path& folder, const Manifest& manifest, const Credentials& signer);

struct SignedManifest {
    /// Its fingerprint and its author are from the certificates, whatever the text says.
    Manifest manifest;
    Certificate authority;
    /// One of that authority's people signed these very bytes.
    bool authentic = false;
};

/// BadInput if the folder is no export at all. Corrupt if it is one, but beyond reading.
Result<SignedManifest> readManifest(const Path& folder);

Result<ExportedFile> measureFile(const Path& file);

} // namespace centipede
