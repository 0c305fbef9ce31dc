#include "ui/live/live_view.hpp"

#include "core/base/text.hpp"
#include "core/live/services.hpp"
#include "core/live/wording.hpp"
#include "core/node/messages.hpp"
#include "core/part/messages.hpp"
#include "maps/viewport.hpp"
#include "ui/live/live_backend.hpp"
#include "ui/wording.hpp"

#include <ranges>

namespace centipede::ui {
namespace {

constexpr qsizetype mostAlertsShown = 100;

template <class Value>
bool replaced(Value& shown, const Value& now) {
    return std::exchange(shown, now) != now;
}

QVariant areaOf(const proto::Alert& alert) {
    return QVariantMap{
        {"centre", QVariant::fromValue(maps::toCoordinate({alert.lat(), alert.lon()}))},
        {"radius", alert.radius_m() * 1.1 + 20},
        {"time", typedText(fromMicros(alert.raised()))}};
}

QVariantList describeProtection(const proto::Overview::Node& node) {
    QVariantList facts;
    const auto add = [&](const QString& name, const std::string& value) {
        if (!value.empty()) {
            facts.append(QVariantMap{{"name", name}, {"value", toQString(value)}});
        }
    };
    const Code code = fromMessage(node.code());
    add(LiveView::tr("Records with"), code.isValid() ? titleOf(code) : "");
    add(LiveView::tr("Older or locked footage"),
        node.guards().empty()
            ? ""
            : countOf(static_cast<std::size_t>(node.guards_size()), "more holder"));
    add(LiveView::tr("Delay circle"), printable(node.record().circle()));
    return facts;
}

QString describeDetour(const proto::Overview::Node& node) {
    QString text;
    if (node.relayed() != 0) {
        text = LiveView::tr("It is cut off. Relays have brought word from %1.")
                   .arg(momentText(fromMicros(node.relayed())));
    } else if (node.condition().has_sheltered_radius_m()) {
        text = LiveView::tr("It cannot reach some of its holders.");
    }
    if (node.condition().has_sheltered_radius_m()) {
        const double radius = node.condition().sheltered_radius_m();
        text +=
            u' ' +
            (radius < 1
                 ? LiveView::tr("Its new footage is in one place until it is carried out.")
                 : LiveView::tr(
                       "Its neighbours shelter its new footage, which survives attacks up to %1.")
                       .arg(toQString(formatDistance(radius))));
    }
    return text;
}

QString describeHealing(const proto::Overview& overview) {
    std::uint64_t missing = 0;
    std::uint64_t lost = 0;
    std::size_t unchecked = 0;
    for (const proto::Overview::Node& node : overview.nodes()) {
        missing += node.missing_shards();
        lost += node.lost_parts();
        unchecked += node.whole() ? 0U : 1U;
    }
    if (!overview.healing()) {
        return LiveView::tr("An emulated site starts to repair itself when you ask for a check.");
    }
    QString text = LiveView::tr("Every holder has all its shards.");
    if (!overview.problem().empty()) {
        text = sentence(printable(overview.problem(), 800));
    } else if (missing > 0) {
        text = LiveView::tr("Rebuilding %1.").arg(toQString(countOf(missing, "shard")));
    } else if (unchecked > 0 || overview.planning()) {
        text = LiveView::tr("Waiting for the holders to compare their shards.");
    }
    return lost > 0 ? text + u' ' +
                          LiveView::tr("Beyond repair: %1.").arg(toQString(countOf(lost, "part")))
                    : text;
}

} // namespace

LiveView::LiveView(Session& session, Selection& selection)
    : session_(session), selection_(selection) {
    connect(&session_, &Session::viewChanged, this, &LiveView::refresh);
    connect(&session_, &Session::siteChanged, this, &LiveView::refresh);
    connect(&selection_, &Selection::cameraChanged, this, &LiveView::refresh);
}

void LiveView::refresh() {
    if (!std::exchange(running_, session_.view().desk != nullptr) && !running_) {
        return;
    }
    active_ = session_.isLive();
    const LiveState none;
    const LiveState& state = running_ ? *session_.view().desk : none;
    const proto::Overview& overview = state.overview;
    home_ = state.home;
    // With another to take over, nothing hangs on this console.
    hosting_ = state.hosting && overview.replication().present_size() < 2;
    anyLost_ = std::ranges::any_of(overview.nodes(), &proto::Overview::Node::lost_parts);
    mayOperate_ = overview.rank() >= proto::OPERATOR;
    mayRelease_ = overview.rank() == proto::ADMINISTRATOR;
    mayAdminister_ = mayRelease_ && active_;
    doubt_.clear();
    if (!state.trouble.empty()) {
        doubt_ = tr("The coordinator does not answer");
    } else if (overview.recovering()) {
        doubt_ = tr("Rebuilding the catalog from the nodes");
    } else if (active_ && !session_.hasPlan()) {
        doubt_ = overview.nodes().empty()
                     ? tr("There are no cameras yet")
                     : tr("Recording starts once a camera and another node are running");
    }
    standing_ =
        !state.trouble.empty()
            ? sentence(state.trouble) + u' ' + tr("The cameras go on recording.")
            : tr("Your role is %1. %2")
                  .arg(toQString(nameOf(overview.rank())),
                       overview.replication().present_size() >= 2
                           ? tr("If the leading coordinator stops, another takes over.")
                       : hosting_ ? tr("The coordinator runs in this console, so no holder is "
                                       "replaced and no alert raised while it is closed.")
                                  : tr("The coordinator runs elsewhere."));
    if (!active_) {
        standing_ =
            tr("Its nodes and its coordinator all run in this console, and stop when it closes.");
    }
    healing_ = session_.hasPlan() || !overview.problem().empty() ? describeHealing(overview)
                                                                 : tr("There is no footage yet.");
    for (const auto& [name, value] : settingsOf(overview)) {
        settings_[toQString(name)] = toQString(value);
    }
    carriers_.clear();
    for (const Provider& carrier : providersOf(overview, Service::Carrier)) {
        const auto bytes = static_cast<double>(
            overview.nodes(static_cast<int>(carrier.node.value_or(0))).condition().carried_bytes());
        carriers_.append(
            QVariantMap{{"id", toQString(printable(carrier.id))},
                        {"state", !carrier.available ? tr("away")
                                  : bytes > 0 ? tr("carries %1").arg(toQString(formatBytes(bytes)))
                                              : tr("in reach")},
                        {"available", true}});
    }
    listAlerts(state);
    listCharter(state);
    describeCamera(state);
    Q_EMIT changed();
}

void LiveView::listAlerts(const LiveState& state) {
    QVariantList lasting;
    QVariantList over;
    QVariantList areas;
    unseenAlerts_ = 0;
    for (const proto::Alert& alert : std::views::reverse(state.overview.alerts())) {
        const bool seen = !alert.acknowledged_by().empty();
        unseenAlerts_ += alert.cleared() == 0 && !seen ? 1 : 0;
        if (alert.kind() == proto::Alert::AREA && alert.cleared() == 0) {
            areas.append(areaOf(alert));
        }
        QVariantList& list = alert.cleared() == 0 ? lasting : over;
        if ((alert.cleared() == 0 || !seen) && list.size() < mostAlertsShown) {
            const auto& fleet = session_.fleet();
            const auto camera = std::ranges::find(
                fleet, CameraId(alert.cameras().empty() ? "" : alert.cameras(0)), &Camera::id);
            const bool grave =
                alert.kind() == proto::Alert::AREA || alert.kind() == proto::Alert::REDUNDANCY;
            list.insert(
                grave && alert.cleared() == 0 ? 0 : list.size(),
                QVariantMap{
                    {"id", QVariant::fromValue<qulonglong>(alert.id())},
                    {"text", sentence(printable(alert.text(), 800))},
                    {"time", momentText(fromMicros(alert.raised()))},
                    {"lasting", alert.cleared() == 0},
                    {"seen", seen},
                    {"grave", grave},
                    {"area", alert.kind() == proto::Alert::AREA ? areaOf(alert) : QVariant()},
                    {"camera",
                     camera == fleet.end() ? -1 : static_cast<int>(camera - fleet.begin())}});
        }
    }
    const bool moved = replaced(areas_, areas);
    if (replaced(alerts_, (lasting + over).mid(0, mostAlertsShown)) || moved) {
        Q_EMIT alertsChanged();
    }
}

void LiveView::listCharter(const LiveState& state) {
    QVariantList locks;
    for (const proto::Lock& lock : std::views::reverse(state.overview.charter().locks())) {
        const std::string cameras =
            lock.cameras_size() == 1
                ? printable(lock.cameras(0))
                : countOf(static_cast<std::size_t>(lock.cameras_size()), "camera");
        locks.append(QVariantMap{
            {"id", QVariant::fromValue<qulonglong>(lock.id())},
            {"text", toQString(lock.reason().empty() ? cameras
                                                     : cameras + ": " + printable(lock.reason()))},
            {"time",
             tr("%1 to %2")
                 .arg(momentText(fromMicros(lock.from())), momentText(fromMicros(lock.to())))}});
    }
    if (replaced(locks_, locks)) {
        Q_EMIT locksChanged();
    }
    QVariantList users;
    for (const proto::User& user : state.overview.charter().users()) {
        users.append(QVariantMap{{"name", toQString(user.name())},
                                 {"rank", static_cast<int>(user.rank())},
                                 {"reader", isReader(user)}});
    }
    if (replaced(users_, users)) {
        Q_EMIT usersChanged();
    }
}

void LiveView::describeCamera(const LiveState& state) {
    const int index = selection_.camera();
    const proto::Overview::Node& node = index >= 0 && index < state.overview.nodes_size()
                                            ? state.overview.nodes(index)
                                            : proto::Overview::Node::default_instance();
    const proto::CameraFacts& stated = node.record().facts();
    QVariantList facts;
    const auto add = [&](const QString& name, double amount, std::string (*format)(double)) {
        if (amount > 0) {
            facts.append(QVariantMap{{"name", name}, {"value", toQString(format(amount))}});
        }
    };
    add(tr("Room for shards"), stated.storage_bytes(), formatBytes);
    add(tr("Bitrate"), stated.bits_per_second(), formatRate);
    add(tr("Link rate"), stated.link_bits_per_second(), formatRate);
    add(node.condition().on_battery() ? tr("On battery, with") : tr("Battery time"),
        stated.battery_seconds(), formatSpan);
    add(tr("Carries for others"), static_cast<double>(node.condition().carried_bytes()),
        formatBytes);
    add(tr("Shards to rebuild"), static_cast<double>(node.missing_shards()), formatExpected);
    add(tr("Parts beyond repair"), static_cast<double>(node.lost_parts()), formatExpected);
    const bool posted =
        std::ranges::contains(state.overview.charter().carriers(), node.id()) ||
        std::ranges::contains(state.overview.charter().archiving().archives(), node.id());
    const bool explained =
        node.unfit().empty() || posted || node.state() != proto::Overview::Node::ONLINE;
    Camera treated;
    applyTreatment(node.treatment(), treated);
    if (replaced(camera_, {{"id", toQString(node.id())},
                           {"priority", static_cast<int>(treated.priority)},
                           {"ownCode", toQString(treated.code.transform(formatCode).value_or(""))},
                           {"protection", describeProtection(node)},
                           {"retired", node.standing() != proto::Overview::Node::ACTIVE},
                           {"revoked", node.standing() == proto::Overview::Node::REVOKED},
                           {"unfit", explained ? QString()
                                               : tr("It is not chosen as a holder: %1.")
                                                     .arg(toQString(printable(node.unfit(), 500)))},
                           {"detour", describeDetour(node)},
                           {"facts", facts}})) {
        Q_EMIT cameraChanged();
    }
}

} // namespace centipede::ui
