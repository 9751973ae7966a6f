buildFindings();
buildChart();
buildBench();
