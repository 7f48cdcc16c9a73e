// Package parquet holds tests that exchange Parquet files with other programs, through the driver.
package parquet
