#include "ui/cases/drive_summary.hpp"

#include "core/base/text.hpp"
#include "core/drive/census.hpp"
#include "ui/live/live_state.hpp"
#include "ui/wording.hpp"

namespace centipede::ui {

DriveSummary::DriveSummary(Session& session, Drill& drill) : session_(session), drill_(drill) {
    connect(&session_, &Session::viewChanged, this, &DriveSummary::refresh, Qt::QueuedConnection);
    connect(&session_, &Session::fleetChanged, this, [this] { safety_.clear(); });
    connect(&drill_, &Drill::changed, this, &DriveSummary::refresh, Qt::QueuedConnection);
}

void DriveSummary::refresh() {
    const std::shared_ptr<const LiveState> desk = session_.view().desk;
    const proto::Overview& overview = desk ? desk->overview : proto::Overview::default_instance();
    const proto::DriveHealth& health = overview.drive();
    files_ = static_cast<int>(health.files());
    put_ = toQString(formatBytes(static_cast<double>(health.put_bytes())));
    saved_ = toQString(formatBytes(static_cast<double>(drive::savedBytes(health))));
    scheme_ = overview.charter().dedup();
    const drive::Census census = drive::censusIn(overview);
    const auto nodes = static_cast<std::size_t>(overview.nodes_size());
    const double unreadable = expectedLost(census, std::vector<double>(nodes));
    if (std::exchange(troubled_, unreadable > 0) && !troubled_) {
        Q_EMIT recovered();
    }
    if (const std::string now = health.SerializeAsString();
        std::exchange(judged_, now) != now || safety_.isEmpty()) {
        safety_ =
            troubled_
                ? tr("Too few holders are in reach for %1.")
                      .arg(toQString(countOf(static_cast<std::size_t>(unreadable), "stored file")))
                : toQString(drive::describeDrive(overview)).replace(u'\'', u'’');
    }
    forecast_.clear();
    threatened_ = false;
    if (!census.empty() && (drill_.isPlaced() || drill_.destroyed() > 0)) {
        std::vector<double> chances = drill_.chancesGone();
        chances.resize(std::max(chances.size(), nodes));
        const double lost = expectedLost(census, chances);
        forecast_ =
            troubled_ && lost == unreadable ? safety_ : toQString(describeLoss(census, lost));
        threatened_ = lost > 0;
    }
    Q_EMIT changed();
}

} // namespace centipede::ui
