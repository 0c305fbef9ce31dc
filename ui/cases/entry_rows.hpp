// The drive's entries as CaseBrowser shows them. Any thread.
#pragma once

#include "core/proto/drive.pb.h"

#include <QVariant>

namespace centipede::ui {

/// Of what is in the folder that was listed.
QVariantList rowsOf(const proto::DriveReply& listed);
/// Of the entry itself.
QVariantMap detailsOf(const proto::DriveReply& listed);

} // namespace centipede::ui
