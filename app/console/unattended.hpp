// Runs the sample drill through the console with no one watching, and prints what happened.
#pragma once

#include "ui/workspace.hpp"

#include <QDir>

namespace centipede {

/// Writes recovered.mp4 and console.png to `output`. Fails if footage that should have survived did
/// not. The workspace must be opening a site.
Status runUnattended(ui::Workspace& workspace, QQuickWindow& window, const QDir& output,
                     const std::stop_token& stop);

} // namespace centipede
