// What the console shows of a live site's archives, and of the transfers to them. GUI thread.
#pragma once

#include "ui/selection.hpp"

namespace centipede::proto {
class ArchivePlan;
}

namespace centipede::ui {

class ArchiveView : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    /// Each has id, state and available.
    Q_PROPERTY(QVariantList archives MEMBER archives_ NOTIFY changed)
    Q_PROPERTY(QString summary MEMBER summary_ NOTIFY changed)
    Q_PROPERTY(QString problem MEMBER problem_ NOTIFY changed)
    /// All the selected camera's footage goes.
    Q_PROPERTY(bool chosen MEMBER chosen_ NOTIFY changed)
    Q_PROPERTY(QVariantMap settings MEMBER settings_ NOTIFY settingsChanged)
    /// By their numbers, after auto.
    Q_PROPERTY(QStringList orderings READ orderings CONSTANT)

    /// The ways that carry anything.
    Q_PROPERTY(QStringList lanes MEMBER lanes_ NOTIFY changed)
    /// By their start. Each has lane, from and to as shares of the chart, what, copy, when and
    /// tone.
    Q_PROPERTY(QVariantList transfers MEMBER transfers_ NOTIFY changed)
    /// Each has at, as such a share, and text.
    Q_PROPERTY(QVariantList ticks MEMBER ticks_ NOTIFY changed)
    /// Which ordering made the schedule, and how the others compare.
    Q_PROPERTY(QString method MEMBER method_ NOTIFY changed)

public:
    enum class Tone : quint8 { Locked, Footage, Small };
    Q_ENUM(Tone)

    ArchiveView(Session& session, Selection& selection);

    [[nodiscard]] static QStringList orderings();

Q_SIGNALS:
    void changed();
    void settingsChanged();

private:
    void refresh();
    void draw(const proto::ArchivePlan& plan);

    Session& session_;
    Selection& selection_;
    QVariantList archives_;
    QString summary_;
    QString problem_;
    bool chosen_ = false;
    QVariantMap settings_;
    QStringList lanes_;
    QVariantList transfers_;
    QVariantList ticks_;
    QString method_;
};

} // namespace centipede::ui
