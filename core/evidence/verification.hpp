// Checks an export, with no site and no secret. Waits for the end; any thread may call it.
#pragma once

#include "core/base/progress.hpp"
#include "core/evidence/finding.hpp"
#include "core/evidence/manifest.hpp"

namespace centipede {

struct Verification {
    /// Empty if it could not be read. With findings, none of it can be relied on.
    Manifest manifest;
    std::vector<Finding> findings;
};

/// Fails only if the folder is no export, or the fingerprint is malformed. With a fingerprint, an
/// export of any other site is a finding.
Result<Verification> verifyExport(const Path& folder, std::string_view fingerprint = {},
                                  const Progress& progress = {});

/// That one camera's MP4s hold just what it signed under that authority, with no undeclared gap.
std::vector<Finding> checkFootage(const Path& folder, const ExportedCamera& camera,
                                  TimeRange wanted, const Certificate& authority,
                                  const std::stop_token& stop = {});

} // namespace centipede
