// Every camera with its state in words, and the totals for the status strip. GUI thread.
#pragma once

#include "maps/marker.hpp"
#include "ui/drill.hpp"

#include <QAbstractListModel>

namespace centipede::ui {

class CameraModel : public QAbstractListModel {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The workspace has it")
    Q_PROPERTY(int total READ total NOTIFY totalsChanged)
    Q_PROPERTY(int recording MEMBER recording_ NOTIFY totalsChanged)
    /// Without the nodes that only store.
    Q_PROPERTY(int recorders MEMBER recorders_ NOTIFY totalsChanged)
    /// Cameras with too few holders in reach for their footage to be read.
    Q_PROPERTY(int unreadable MEMBER unreadable_ NOTIFY totalsChanged)
    /// Of the others, among the nodes that are left.
    Q_PROPERTY(QString safeRadiusText MEMBER safeRadiusText_ NOTIFY totalsChanged)
    /// Standing cameras that are cut off, or behind in sending.
    Q_PROPERTY(int exposed MEMBER exposed_ NOTIFY totalsChanged)
    /// Those of them that are cut off, or dead.
    Q_PROPERTY(int silent MEMBER silent_ NOTIFY totalsChanged)
    /// An attack on a single spot would lose some camera's footage.
    Q_PROPERTY(bool onTheEdge MEMBER onTheEdge_ NOTIFY totalsChanged)
    Q_PROPERTY(QString protectionText MEMBER protectionText_ NOTIFY totalsChanged)
    Q_PROPERTY(QString heldText MEMBER heldText_ NOTIFY totalsChanged)

public:
    enum Role : std::uint16_t {
        CameraRole = Qt::UserRole,
        IdRole,
        LabelRole,
        MarkerRole,
        StatusRole,
        ChanceRole
    };

    struct Row {
        maps::Marker::State marker = maps::Marker::State::Starting;
        QString status;
        QString id;
        QString label;
        /// Of losing its footage, or else of being destroyed, where the marker shows one.
        double chance = 0;

        bool operator==(const Row&) const = default;
    };

    CameraModel(Session& session, Drill& drill);

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QHash<int, QByteArray> roleNames() const override;

    [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
    [[nodiscard]] int total() const { return static_cast<int>(rows_.size()); }
    [[nodiscard]] int recording() const { return recording_; }

Q_SIGNALS:
    /// After every refresh.
    void totalsChanged();

private:
    [[nodiscard]] Row describe(std::size_t camera) const;
    [[nodiscard]] Row describeUnharmed(std::size_t camera) const;
    [[nodiscard]] bool isBehind(std::size_t camera) const;
    void relabel();
    void refresh();
    void addUp(const SiteView& view);

    Session& session_;
    Drill& drill_;
    std::vector<Row> rows_;
    /// The fleet that the rows' ids and labels are from.
    std::shared_ptr<const Ground> labelled_;
    int recording_ = 0;
    int recorders_ = 0;
    int unreadable_ = 0;
    int exposed_ = 0;
    int silent_ = 0;
    QString safeRadiusText_;
    bool onTheEdge_ = false;
    QString protectionText_;
    QString heldText_;
};

} // namespace centipede::ui
