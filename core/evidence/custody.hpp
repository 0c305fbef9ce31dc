// An export in words, for those who will receive it.
#pragma once

#include "core/evidence/manifest.hpp"
#include "core/report/document.hpp"

namespace centipede {

/// With no fleet it has no map.
report::Document writeUpCustody(const Manifest& manifest, const Fleet& fleet);

/// For the audit trail.
std::string describeExport(const Manifest& manifest);

} // namespace centipede
