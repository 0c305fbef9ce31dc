// What the operator types about a camera or a plan, checked and applied. An error changes nothing.
#pragma once

#include "core/site/site_config.hpp"

#include <QVariantMap>

namespace centipede::ui {

/// `field` is a list's column: "id", "name", "position", "storage" and so on.
Status editCamera(Fleet& fleet, std::size_t camera, std::string_view field, std::string_view text);

/// `option` is one of the keys of `describeOptions`. An empty text asks for the default.
Status editOption(SiteConfig& config, std::string_view option, std::string_view text);
QVariantMap describeOptions(const SiteConfig& config);

} // namespace centipede::ui
