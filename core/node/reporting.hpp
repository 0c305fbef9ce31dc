// What a node tells the coordinator, and the renewed certificate that it gets back.
#pragma once

#include "core/healing/mender.hpp"
#include "core/node/node.hpp"

namespace centipede {

namespace proto {
class Certificates;
class Report;
class Stocks;
} // namespace proto

/// Rounded down to two digits, so that a measured figure does not change with every report.
double coarsely(double amount);

void describeNode(const Camera& camera, const NodeStatus& status, const MendingTotals& mending,
                  proto::Report& report);
void describeStocks(const std::map<CameraId, StockReport>& reports,
                    const std::map<CameraId, std::uint64_t>& held, proto::Stocks& stocks);

/// Fails unless it is the site's, for the same member and key.
Result<Certificate> renewedIn(const proto::Certificates& message, const Credentials& credentials);

} // namespace centipede
